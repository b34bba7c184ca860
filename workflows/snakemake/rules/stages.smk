"""One rule for each stage.

Checkpoints lie in the run's .state folder. That is no rule's output, so they
survive when Snakemake removes the outputs of a failed job.
"""


rule ground:
    output:
        RUN + "/ground.h5",
    log:
        RUN + "/logs/ground.log",
    params:
        key=planned("ground", "key"),
        arguments=arguments,
    threads: planned("ground", "threads")
    resources:
        mem_mb=per_attempt("ground", "memory_mb"),
        runtime=per_attempt("ground", "minutes"),
        gpu=planned("ground", "gpus"),
    shell:
        "tdsdft-ground {params.arguments:q} --threads {threads} >>{log:q} 2>&1"


rule project:
    input:
        RUN + "/ground.h5",
    output:
        RUN + "/orbitals-{batch}.h5",
    log:
        RUN + "/logs/project-{batch}.log",
    params:
        key=planned("project", "key"),
        arguments=arguments,
    threads: planned("project", "threads")
    resources:
        mem_mb=per_attempt("project", "memory_mb"),
        runtime=per_attempt("project", "minutes"),
        gpu=planned("project", "gpus"),
    shell:
        "tdsdft-project {params.arguments:q} --threads {threads} --batch {wildcards.batch} >>{log:q} 2>&1"


rule propagate:
    input:
        RUN + "/ground.h5",
        RUN + "/orbitals-{batch}.h5",
    output:
        RUN + "/signal-{batch}.arrow",
    log:
        RUN + "/logs/propagate-{batch}.log",
    params:
        key=planned("propagate", "key"),
        arguments=arguments,
    threads: planned("propagate", "threads")
    resources:
        mem_mb=per_attempt("propagate", "memory_mb"),
        runtime=per_attempt("propagate", "minutes"),
        gpu=planned("propagate", "gpus"),
    shell:
        "tdsdft-propagate {params.arguments:q} --threads {threads} --batch {wildcards.batch} >>{log:q} 2>&1"


rule probe:
    input:
        RUN + "/ground.h5",
        RUN + "/orbitals-{batch}.h5",
    output:
        RUN + "/rpa-{batch}.arrow",
    log:
        RUN + "/logs/rpa-{batch}.log",
    params:
        key=planned("rpa", "key"),
        arguments=arguments,
    threads: planned("rpa", "threads")
    resources:
        mem_mb=per_attempt("rpa", "memory_mb"),
        runtime=per_attempt("rpa", "minutes"),
        gpu=planned("rpa", "gpus"),
    shell:
        "tdsdft-rpa {params.arguments:q} --threads {threads} --batch {wildcards.batch} >>{log:q} 2>&1"


rule analyze_spectrum:
    input:
        batch_files("signal", "spectrum"),
    output:
        RUN + "/spectrum.csv",
        RUN + "/spectrum.arrow",
        RUN + "/spectrum.png",
        RUN + "/summary.json",
        RUN + "/report.html",
    log:
        RUN + "/logs/analyze-spectrum.log",
    params:
        key=planned("analyze", "key"),
        arguments=arguments,
    threads: planned("analyze", "threads")
    resources:
        mem_mb=per_attempt("analyze", "memory_mb"),
        runtime=per_attempt("analyze", "minutes"),
    shell:
        "tdsdft-analyze {params.arguments:q} -- {input:q} >>{log:q} 2>&1"


rule analyze_rpa:
    input:
        batch_files("rpa", "rpa"),
    output:
        RUN + "/rpa.json",
        RUN + "/rpa.png",
    log:
        RUN + "/logs/analyze-rpa.log",
    params:
        key=planned("analyze", "key"),
        arguments=arguments,
    threads: planned("analyze", "threads")
    resources:
        mem_mb=per_attempt("analyze", "memory_mb"),
        runtime=per_attempt("analyze", "minutes"),
    shell:
        "tdsdft-analyze {params.arguments:q} -- {input:q} >>{log:q} 2>&1"
