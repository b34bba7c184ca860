#!/usr/bin/env nextflow

/*
 * Spectra and RPA correlation energies of a list of systems, one job a batch:
 *
 *     nextflow run workflows/nextflow -resume --systems SiH4,Si5H12 --goals spectrum,rpa
 *
 * See nextflow.config for the parameters.
 */

include { GROUND; PROJECT; PROPAGATE; PROBE; ANALYZE_SPECTRUM; ANALYZE_RPA } from './modules/stages'

// The number of batches that a goal needs; none if it was not asked for.
def batches(name, goal) {
    goal in Plans.listed(params.goals) ? Plans.batches(name, goal) : 0
}

// Adds the stage's key after the system's name, which leads each item.
def keyed(items, stage) {
    items.map { item -> [item[0], Plans.key(item[0], stage)] + item.tail() }
}

def neededBy(orbitals, goal) {
    orbitals.filter { name, batch, _orbitals, _ground -> batch < batches(name, goal) }
}

// Gathers a system's batches as soon as its last one is done.
def gathered(files, goal) {
    files
        .map { name, file -> [groupKey(name, batches(name, goal)), file] }
        .groupTuple()
        .map { name, list -> [name.toString(), list.sort { file -> file.name }] }
}

workflow {
    systems = channel.fromList(Plans.load(params, workflow.launchDir)).map { name -> [name] }
    grounds = GROUND(keyed(systems, 'ground'))

    toProject = grounds.flatMap { name, ground ->
        (0..<Math.max(batches(name, 'spectrum'), batches(name, 'rpa'))).collect { batch -> [name, batch, ground] }
    }
    orbitals = PROJECT(keyed(toProject, 'project')).combine(grounds, by: 0)

    signals = PROPAGATE(keyed(neededBy(orbitals, 'spectrum'), 'propagate')).signal
    ANALYZE_SPECTRUM(keyed(gathered(signals, 'spectrum'), 'analyze'))

    traces = PROBE(keyed(neededBy(orbitals, 'rpa'), 'rpa'))
    ANALYZE_RPA(keyed(gathered(traces, 'rpa'), 'analyze'))
}
