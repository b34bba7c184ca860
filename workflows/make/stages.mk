# The graph of one run. `tdsdft start` sets the environment:
#
#   TDSDFT_BIN       the folder of the binaries
#   TDSDFT_FOLDER    the run's folder
#   TDSDFT_CONFIG    a TOML file of the run's settings
#   TDSDFT_BATCHES   the batches, as 000 001 …
#
# No target is a file. A stage compares its settings and the hashes of its
# inputs with those in its output, and returns at once if they are the same, so
# timestamps decide nothing and a path may hold any character.

stage = exec "$$TDSDFT_BIN/tdsdft-$1" --config "$$TDSDFT_CONFIG" --out "$$TDSDFT_FOLDER"
files = $(foreach batch,$(TDSDFT_BATCHES),"$$TDSDFT_FOLDER/$1-$(batch).arrow")

orbitals := $(TDSDFT_BATCHES:%=orbitals-%)
signals := $(TDSDFT_BATCHES:%=signal-%)
probes := $(TDSDFT_BATCHES:%=rpa-%)

.PHONY: ground spectrum rpa $(orbitals) $(signals) $(probes)

ground:
	@$(call stage,ground)

$(orbitals): orbitals-%: ground
	@$(call stage,project) --batch $*

$(signals): signal-%: orbitals-%
	@$(call stage,propagate) --batch $*

$(probes): rpa-%: orbitals-%
	@$(call stage,rpa) --batch $*

spectrum: $(signals)
	@$(call stage,analyze) -- $(call files,signal)

rpa: $(probes)
	@$(call stage,analyze) -- $(call files,rpa)
