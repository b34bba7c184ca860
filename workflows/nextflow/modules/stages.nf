// One process for each stage. `key` is an input so that -resume reruns a task when it changes.

process GROUND {
    tag "${name}"
    cpus { Plans.cpus(name, 'ground') }
    memory { Plans.memory(name, 'ground') * task.attempt }
    time { Plans.time(name, 'ground') * task.attempt }
    ext gpus: { Plans.gpus(name, 'ground') }
    publishDir path: { "${params.outdir}/${name}" }, mode: 'copy', overwrite: true

    input:
    tuple val(name), val(key)

    output:
    tuple val(name), path('ground.h5')

    script:
    """
    tdsdft-ground ${Plans.stageFlags(name)} --threads ${task.cpus}
    """
}

process PROJECT {
    tag "${name} ${batch}"
    cpus { Plans.cpus(name, 'project') }
    memory { Plans.memory(name, 'project') * task.attempt }
    time { Plans.time(name, 'project') * task.attempt }
    ext gpus: { Plans.gpus(name, 'project') }

    input:
    tuple val(name), val(key), val(batch), path(ground)

    output:
    tuple val(name), val(batch), path('orbitals-*.h5')

    script:
    """
    tdsdft-project ${Plans.stageFlags(name)} --threads ${task.cpus} --batch ${batch} --ground-file ${ground}
    """
}

process PROPAGATE {
    tag "${name} ${batch}"
    cpus { Plans.cpus(name, 'propagate') }
    memory { Plans.memory(name, 'propagate') * task.attempt }
    time { Plans.time(name, 'propagate') * task.attempt }
    ext gpus: { Plans.gpus(name, 'propagate') }
    publishDir path: { "${params.outdir}/${name}" }, mode: 'copy', overwrite: true

    input:
    tuple val(name), val(key), val(batch), path(orbitals), path(ground)

    output:
    tuple val(name), path('signal-*.arrow'), emit: signal
    path('induced-*.h5'), optional: true, emit: induced

    script:
    """
    tdsdft-propagate ${Plans.stageFlags(name)} --threads ${task.cpus} --batch ${batch} --ground-file ${ground} --orbitals-file ${orbitals}
    """
}

process PROBE {
    tag "${name} ${batch}"
    cpus { Plans.cpus(name, 'rpa') }
    memory { Plans.memory(name, 'rpa') * task.attempt }
    time { Plans.time(name, 'rpa') * task.attempt }
    ext gpus: { Plans.gpus(name, 'rpa') }
    publishDir path: { "${params.outdir}/${name}" }, mode: 'copy', overwrite: true

    input:
    tuple val(name), val(key), val(batch), path(orbitals), path(ground)

    output:
    tuple val(name), path('rpa-*.arrow')

    script:
    """
    tdsdft-rpa ${Plans.stageFlags(name)} --threads ${task.cpus} --batch ${batch} --ground-file ${ground} --orbitals-file ${orbitals}
    """
}

process ANALYZE_SPECTRUM {
    tag "${name}"
    cpus { Plans.cpus(name, 'analyze') }
    memory { Plans.memory(name, 'analyze') * task.attempt }
    time { Plans.time(name, 'analyze') * task.attempt }
    publishDir path: { "${params.outdir}/${name}" }, mode: 'copy', overwrite: true

    input:
    tuple val(name), val(key), path(batches)

    output:
    tuple val(name), path('*.{csv,png,svg,pdf,json,html}'), path('spectrum.arrow')

    script:
    """
    tdsdft-analyze ${Plans.settingFlags(name)} -- ${batches}
    """
}

process ANALYZE_RPA {
    tag "${name}"
    cpus { Plans.cpus(name, 'analyze') }
    memory { Plans.memory(name, 'analyze') * task.attempt }
    time { Plans.time(name, 'analyze') * task.attempt }
    publishDir path: { "${params.outdir}/${name}" }, mode: 'copy', overwrite: true

    input:
    tuple val(name), val(key), path(batches)

    output:
    tuple val(name), path('rpa.*')

    script:
    """
    tdsdft-analyze ${Plans.settingFlags(name)} -- ${batches}
    """
}
