package settings

// Settings of the ground state.
var (
	Spacing = number(Setting{Name: "SPACING", Unit: "bohr", Stages: StageGround, Rule: "the finest that the pseudopotentials ask for, such as 0.9 for Si with H, and 0.5 for C",
		Help: "Grid spacing."}, 0.1, 1.2)
	Vacuum = number(Setting{Name: "VACUUM", Unit: "bohr", Stages: StageGround, Rule: "6, or more for an anion or a light metal; widened to a box of at least 24, or 36 for an alkali metal",
		Help: "Empty margin around the atoms."}, 2, 100)
	Box = number(Setting{Name: "BOX", Unit: "bohr", Stages: StageGround,
		Help: "Side of a cubic grid, in place of VACUUM. The spacing shrinks a little to fit it."}, 4, 1000)
	Absorb = number(Setting{Name: "ABSORB", Unit: "bohr", Stages: StageGround | StagePropagate, Default: "0",
		Help: "Width of an absorbing layer, added outside VACUUM or lying inside BOX; 0 is a closed box."}, 0, 100)
	Ground = choice(Setting{Name: "GROUND", Stages: StageGround, Default: "auto",
		Help: "Ground-state method. auto is states while that is the faster and needs at most 16 GiB, and otherwise fragments, if the structure is covalent."}, "auto", "states", "stochastic", "fragments")
	Smearing = number(Setting{Name: "SMEARING", Unit: "eV", Stages: StageGround, Rule: "0.15 for metal atoms alone, otherwise 0",
		Help: "Width w of the occupations ½ erfc((ε − μ)/w), which lets levels be partly filled. There is no spin polarisation. 0 is closed shells."}, 0, 2)
	SCFTolerance = number(Setting{Name: "SCF_TOLERANCE", Stages: StageGround, Rule: "1e-3; 1e-5 for states below 64 occupied ones (1e-4 with SMEARING); 3e-3 for fragments",
		Help: "Change of the density in one cycle, ∫|Δn| per electron, at which it counts as converged. Below 3e-5, so does a change that stalls within three times this."}, 1e-7, 0.1)
	SCFIterations = integer(Setting{Name: "SCF_ITERATIONS", Stages: StageGround, Default: "60",
		Help: "Most self-consistency cycles."}, 1, 10000)
	Trim = choice(Setting{Name: "TRIM", Stages: StageGround, Default: "on",
		Help: "Whether GROUND=states drops the faintest tails of the orbitals that it stores. off is for reference runs, and takes far more memory and time in a large system."}, "on", "off")
	GroundNZeta = integer(Setting{Name: "GROUND_NZETA", Stages: StageGround, Rule: "128; for fragments 16 × ⌈1300/electrons⌉ if that is less",
		Help: "Random orbitals in a stochastic ground state."}, 1, 65536)
	FragmentBonds = integer(Setting{Name: "FRAGMENT_BONDS", Stages: StageGround, Default: "2",
		Help: "Bonds from the middle of a fragment to where it is cut. More leave less noise."}, 1, 6)
	FragmentTails = number(Setting{Name: "FRAGMENT_TAILS", Unit: "bohr", Stages: StageGround, Rule: "20, or 33 spacings if that is less",
		Help: "Radius of the localised orbitals that are built from fragments. Too small a one stiffens the response. 0 builds none, " +
			"which suits PRESET=paper; the stable scheme then cleans by a Chebyshev series."}, 0, 100)
	Beta = number(Setting{Name: "BETA", Unit: "1/hartree", Stages: calculations, Default: "50", Paper: "100",
		Help: "Steepness of the occupation ½ erfc(β(ε − μ)) in Chebyshev filters."}, 1, 2000)
	ChebyshevTolerance = number(Setting{Name: "CHEBYSHEV_TOLERANCE", Stages: calculations, Default: "0.0001",
		Help: "Error at which a Chebyshev series is cut."}, 1e-7, 0.1)
)

func ground() []*Setting {
	return []*Setting{Spacing.Setting, Vacuum.Setting, Box.Setting, Absorb.Setting, Ground.Setting, Smearing.Setting, SCFTolerance.Setting,
		SCFIterations.Setting, Trim.Setting, GroundNZeta.Setting, FragmentBonds.Setting, FragmentTails.Setting, Beta.Setting, ChebyshevTolerance.Setting}
}
