# An example for `snakemake --configfile`. `nextflow run -params-file` reads the same keys.

# Built-in names or paths of geometries. A map gives one system settings of its
# own, and with `name` a folder of its own.
systems:
  - SiH4
  - Si5H12
  - {SYS: SiH4, name: SiH4-pbe, XC: pbe}

# Settings for all systems; `tdsdft settings` lists them, with their defaults.
settings: {}

# A TOML file of settings, as CONFIG= names for make. Those above win over it.
# settings_file: settings.toml

# Each system gets a folder in here.
outdir: results
