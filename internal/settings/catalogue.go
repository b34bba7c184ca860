package settings

// Settings of a whole run.
var (
	Sys = path(Setting{Name: "SYS", Stages: calculations | StageAnalyze,
		Help: "The system."}, "a built-in name such as Si35H36, or the path of a geometry")
	Out = path(Setting{Name: "OUT", Stages: EveryStage, Rule: "runs/ and the name of SYS",
		Help: "Folder for this run's files."}, "a path")
	Preset = choice(Setting{Name: "PRESET", Stages: calculations | StageAnalyze, Default: "stable",
		Help: "Propagation scheme. paper is the published one with its parameters; a setting given beside it wins."}, "stable", "paper")
	Seed = integer(Setting{Name: "SEED", Stages: calculations, Default: "1",
		Help: "Seed of every random number."}, 0, 1<<31-1)
	Symmetry = choice(Setting{Name: "SYMMETRY", Stages: StageGround | StagePropagate, Default: "on",
		Help: "Whether to use the structure's symmetry, which speeds up exact results and lessens the bias of stochastic ones."}, "on", "off")
	Device = deviceName(Setting{Name: "DEVICE", Stages: calculations, Default: "cpu",
		Help: "Where the orbitals are held."})
	Threads = integer(Setting{Name: "THREADS", Stages: calculations, Rule: "the job's CPU allowance",
		Help: "Cores that one job uses. The results do not depend on it."}, 1, 4096)
	Checkpoint = number(Setting{Name: "CHECKPOINT", Unit: "s", Stages: calculations, Default: "300",
		Help: "Time between checkpoints; 0 writes one after every step."}, 0, 604800)
	Memory = number(Setting{Name: "MEMORY", Unit: "GiB", Stages: calculations, Rule: "the machine's, or its container's limit",
		Help: "Memory that one job may use. A run that needs more is refused."}, 0.001, 1e5)
)

// Settings of the ground state.
var (
	Spacing = number(Setting{Name: "SPACING", Unit: "bohr", Stages: StageGround, Rule: "the finest that the elements ask for; 0.6 for Si and H",
		Help: "Grid spacing."}, 0.1, 1.2)
	Vacuum = number(Setting{Name: "VACUUM", Unit: "bohr", Stages: StageGround, Rule: "6, widened to a box of at least 24",
		Help: "Empty margin around the atoms."}, 2, 100)
	Box = number(Setting{Name: "BOX", Unit: "bohr", Stages: StageGround,
		Help: "Side of a cubic grid, in place of VACUUM. The spacing shrinks a little to fit it."}, 4, 1000)
	Absorb = number(Setting{Name: "ABSORB", Unit: "bohr", Stages: StageGround | StagePropagate, Default: "0",
		Help: "Width of an absorbing layer, added outside VACUUM or lying inside BOX; 0 is a closed box."}, 0, 100)
	XC = choice(Setting{Name: "XC", Stages: StageGround, Rule: "that of the pseudopotentials; lda for the embedded set",
		Help: "Exchange-correlation functional."}, "lda", "pbe")
	Pseudo = path(Setting{Name: "PSEUDO", Stages: StageGround, Rule: "the embedded set",
		Help: "Folder of pseudopotential files."}, "a path")
	CPI = declare(Setting{Name: "CPI", Stages: StageGround,
		Help: "Element and local channel of each cpi file in PSEUDO, which names neither."},
		"such as Si.cpi=Si:d,H.cpi=H:p", func(text string) (string, error) { return text, nil }, same)
	Charge = integer(Setting{Name: "CHARGE", Unit: "e", Stages: StageGround, Default: "0",
		Help: "Net charge; 2 takes two electrons away."}, -100, 100)
	Ground = choice(Setting{Name: "GROUND", Stages: StageGround, Default: "auto",
		Help: "Ground-state method. auto is states up to 4000 electrons and fragments above."}, "auto", "states", "stochastic", "fragments")
	SCFTolerance = number(Setting{Name: "SCF_TOLERANCE", Stages: StageGround, Rule: "1e-5 for states, 1e-3 for stochastic, 3e-3 for fragments",
		Help: "Change of the density in one cycle, ∫|Δn| per electron, at which it counts as converged. Below 3e-5, so does a change that stalls within three times this."}, 1e-7, 0.1)
	SCFIterations = integer(Setting{Name: "SCF_ITERATIONS", Stages: StageGround, Default: "60",
		Help: "Most self-consistency cycles."}, 1, 10000)
	GroundNZeta = integer(Setting{Name: "GROUND_NZETA", Stages: StageGround, Rule: "128; for fragments 16 × ⌈1300/electrons⌉ if that is less",
		Help: "Random orbitals in a stochastic ground state."}, 1, 65536)
	FragmentBonds = integer(Setting{Name: "FRAGMENT_BONDS", Stages: StageGround, Default: "2",
		Help: "Bonds from the middle of a fragment to where it is cut. More leave less noise."}, 1, 6)
	FragmentTails = number(Setting{Name: "FRAGMENT_TAILS", Unit: "bohr", Stages: StageGround, Rule: "33 spacings",
		Help: "Radius of the localised orbitals that are built from fragments. Too small a one stiffens the response. 0 builds none, " +
			"which suits PRESET=paper; the stable scheme then cleans by a Chebyshev series."}, 0, 100)
	Beta = number(Setting{Name: "BETA", Unit: "1/hartree", Stages: calculations, Default: "50", Paper: "100",
		Help: "Steepness of the occupation ½ erfc(β(ε − μ)) in Chebyshev filters."}, 1, 2000)
	ChebyshevTolerance = number(Setting{Name: "CHEBYSHEV_TOLERANCE", Stages: calculations, Default: "0.0001",
		Help: "Error at which a Chebyshev series is cut."}, 1e-7, 0.1)
)

// Settings of the batches of orbitals.
var (
	NZeta = orbitalCount(Setting{Name: "NZETA", Stages: StageProject, Rule: "16; all up to 32 occupied states", Paper: "16",
		Help: "Orbitals in a batch; all is deterministic TDDFT."}, 65536)
	Orbitals = choice(Setting{Name: "ORBITALS", Stages: StageProject, Default: "auto", Paper: "plain",
		Help: "coloured sums distant bonds, and needs the states; plain filters random phases. auto is coloured where it can be."}, "auto", "coloured", "plain")
	Batches = integer(Setting{Name: "BATCHES", Stages: StagePlan, Rule: "2 for a spectrum (1 with all orbitals); 8 for RPA (4 from 1000 electrons)",
		Help: "Independent batches. Their scatter gives the error bar."}, 1, MaxBatches)
	TargetBatches = integer(Setting{Name: "TARGET_BATCHES", Stages: StagePlan, Default: "64",
		Help: "Most batches that TARGET may bring the run to."}, 1, MaxBatches)
)

// MaxBatches is the number of batches that three digits in a file name can tell apart.
const MaxBatches = 1000

// Settings of the propagation in time.
var (
	TMax = number(Setting{Name: "TMAX", Unit: "fs", Stages: StagePropagate, Default: "7.5",
		Help: "Length of the signal. Raising it continues from the saved end."}, 0.01, 1000)
	DT = number(Setting{Name: "DT", Unit: "fs", Stages: responses, Rule: "from the spacing; 0.0012 for paper, or less on a fine grid",
		Help: "Time step."}, 1e-5, 0.1)
	Axes = axes(Setting{Name: "AXES", Stages: StagePropagate, Default: "xyz",
		Help: "Kick directions. Of those that symmetry makes equal, one is computed."})
	Lambda = number(Setting{Name: "LAMBDA", Stages: StagePropagate, Default: "1",
		Help: "Scale of the Hartree response."}, 0, 10)
	Gamma = number(Setting{Name: "GAMMA", Unit: "atomic units", Stages: responses, Default: "0.001",
		Help: "Strength of the kick in the paper scheme."}, 1e-5, 0.1)
	Clean = number(Setting{Name: "CLEAN", Unit: "fs", Stages: responses, Rule: "from the ground state",
		Help: "Time between removals of the occupied part in the stable scheme; 0 is never."}, 0, 1000)
	Induced = numbers(Setting{Name: "INDUCED", Unit: "eV", Stages: StagePropagate,
		Help: "Energies at which to keep the induced density. With it, changing WINDOW or DAMPING propagates again."}, 0, 500, 16)
)

// Settings of the RPA correlation energy.
var (
	RPAPoints = integer(Setting{Name: "RPA_POINTS", Stages: StageRPA, Default: "2", Paper: "20",
		Help: "Gauss points in the coupling strength λ."}, 1, 64)
	RPATMax = number(Setting{Name: "RPA_TMAX", Unit: "fs", Stages: StageRPA, Default: "0.73", Paper: "1.5",
		Help: "Length of each RPA signal."}, 0.01, 100)
	RPAProbes = integer(Setting{Name: "RPA_PROBES", Stages: StageRPA, Default: "1",
		Help: "Random probes in a batch."}, 1, 1000)
)

func groups() []group {
	return []group{
		{"Run", []*Setting{Sys.Setting, Out.Setting, Preset.Setting, Seed.Setting, Symmetry.Setting, Device.Setting,
			Threads.Setting, Memory.Setting, Checkpoint.Setting}},
		{"Ground state", []*Setting{Spacing.Setting, Vacuum.Setting, Box.Setting, Absorb.Setting, XC.Setting,
			Pseudo.Setting, CPI.Setting, Charge.Setting, Ground.Setting, SCFTolerance.Setting, SCFIterations.Setting,
			GroundNZeta.Setting, FragmentBonds.Setting, FragmentTails.Setting, Beta.Setting, ChebyshevTolerance.Setting}},
		{"Orbitals", []*Setting{NZeta.Setting, Orbitals.Setting, Batches.Setting, TargetBatches.Setting}},
		{"Propagation", []*Setting{TMax.Setting, DT.Setting, Axes.Setting, Lambda.Setting, Gamma.Setting, Clean.Setting, Induced.Setting}},
		{"RPA", []*Setting{RPAPoints.Setting, RPATMax.Setting, RPAProbes.Setting}},
		{"Analysis", analysis()},
	}
}

// alternatives are the pairs of settings of which one stands in place of the other.
func alternatives() [][2]*Setting {
	return [][2]*Setting{{Vacuum.Setting, Box.Setting}, {Window.Setting, Damping.Setting}}
}
