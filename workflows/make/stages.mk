# The graph of one run. `tdsdft start` sets the environment:
#
#   TDSDFT_BIN       the folder of the binaries
#   TDSDFT_CONFIG    a TOML file of the run's settings
#   TDSDFT_FOLDER    the run's folder
#   TDSDFT_RESULTS   where the analysis writes: that folder, but for TARGET's trials
#   TDSDFT_BATCHES   the batches, as 000 001 …; 002-32 has its own NZETA of 32
#   TDSDFT_INDUCED   not empty if induced densities are to be drawn
#
# No target is a file. A stage compares its settings and the hashes of its
# inputs with those in its output, and returns at once if they are the same, so
# timestamps decide nothing and a path may hold any character.

program = "$$TDSDFT_BIN/tdsdft-$1" --config "$$TDSDFT_CONFIG"
stage = exec $(call program,$1) --out "$$TDSDFT_FOLDER"
analyze = exec $(call program,analyze) --out "$$TDSDFT_RESULTS" --

index = $(word 1,$(subst -, ,$1))
batch = --batch $(call index,$*) $(addprefix --set NZETA=,$(word 2,$(subst -, ,$*)))
files = $(foreach label,$(TDSDFT_BATCHES),"$$TDSDFT_FOLDER/$1-$(call index,$(label)).$2")

orbitals := $(TDSDFT_BATCHES:%=orbitals-%)
signals := $(TDSDFT_BATCHES:%=signal-%)
probes := $(TDSDFT_BATCHES:%=rpa-%)

.PHONY: ground density spectrum rpa $(orbitals) $(signals) $(probes)

ground:
	@$(call stage,ground)

$(orbitals): orbitals-%: ground
	@$(call stage,project) $(batch)

$(signals): signal-%: orbitals-%
	@$(call stage,propagate) $(batch)

$(probes): rpa-%: orbitals-%
	@$(call stage,rpa) $(batch)

density: ground
	@$(analyze) "$$TDSDFT_FOLDER/ground.h5"

spectrum: $(signals)
	@$(analyze) $(call files,signal,arrow) $(if $(TDSDFT_INDUCED),"$$TDSDFT_FOLDER/ground.h5" $(call files,induced,h5))

rpa: $(probes)
	@$(analyze) $(call files,rpa,arrow)
