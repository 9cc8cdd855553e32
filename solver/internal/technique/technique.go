// Package technique is the one table of what can be switched. It feeds --off
// and --on, the help, the statistics and the ablation test.
package technique

// ID names a technique.
type ID uint8

// The techniques, in the order of the table.
const (
	Learning ID = iota
	Cubes
	Backjumping
	ShortJumps
	VSIDS
	Killers
	Restarts
	Aspiration
	SCP
	SimplyRestricted
	Relaxation
	Benders
	FixedScenario
	SRelaxation
	LazyRows
	Gomory
	Covers
	ReducedCost
	Pseudocost
	StrongBranching
	Diving
	Pump
	MIP
	Monotone
	UniversalReduction
	Tightening
	Probing
	RedundantRows
	Dominance
	Symmetry
	ImpliedIntegers
	EarlyRecourse
	Components
	Cache
	Pools
	Interdiction
	Cascade
	BudgetBranching
	Expansion
	AlternatingTable
	Hitting
	Claims
	Master
	VertexLattice
	Counterpart
	AffinePolicy
	Ascent
	DualDynamic
	Mixtures
	Alternation
	LongestPath
	DualProgram
	AffineReplies
	Induction
	StaticPolicy
	Telescoping
	Siege
	BudgetProducts
	// Count is the number of techniques.
	Count
)

// Entry describes a technique.
type Entry struct {
	Name    string
	Default bool
	Summary string
}

// Table holds every technique.
var Table = [Count]Entry{
	Learning:           {"learning", true, "keep the clauses that conflicts teach the existential player"},
	Cubes:              {"cubes", true, "keep the cubes that conflicts teach the adversary"},
	Backjumping:        {"backjumping", true, "jump back to the level at which a learnt clause implies its literal"},
	ShortJumps:         {"short-jumps", true, "once a solution is known, undo one level only where the LP guides the search"},
	VSIDS:              {"vsids", true, "branch on the variables of recent conflicts"},
	Killers:            {"killers", true, "try first the value that a variable had last"},
	Restarts:           {"restarts", true, "start the search for a move again, keeping what was learnt"},
	Aspiration:         {"aspiration", true, "aim the alpha-beta window at the middle of the gap while proofs are dear"},
	SCP:                {"scp", true, "strategic copy-pruning: a reply stands for all the moves that it also answers"},
	SimplyRestricted:   {"simply-restricted", true, "decide legality row by row where that is provably exact"},
	Relaxation:         {"relaxation", true, "bound and branch with the LP relaxation while it pays"},
	Benders:            {"benders", true, "hand bounds to earlier stages as linear cuts, not only as clauses"},
	FixedScenario:      {"fixed-scenario", true, "give the LP one scenario of the adversary, even without s-relaxation"},
	SRelaxation:        {"s-relaxation", true, "give the LP a tree of scenarios, grown from counterexamples"},
	LazyRows:           {"lazy-rows", false, "add rows to a tall LP only when they are violated"},
	Gomory:             {"gomory", true, "Gomory mixed-integer cuts"},
	Covers:             {"covers", true, "extended cover cuts"},
	ReducedCost:        {"reduced-cost", true, "fix variables by their reduced costs"},
	Pseudocost:         {"pseudocost", true, "branch where the LP bound has moved most"},
	StrongBranching:    {"strong-branching", true, "try both branches of a variable with no pseudocosts yet"},
	Diving:             {"diving", true, "round the LP point step by step to reach a first move"},
	Pump:               {"pump", false, "feasibility pump for a first move"},
	MIP:                {"mip", false, "ask the backend's MIP solver for last moves and legality witnesses"},
	Monotone:           {"monotone", true, "fix a variable of either player that is best at one bound"},
	UniversalReduction: {"universal-reduction", false, "take free universal variables at the end of a row at their worst"},
	Tightening:         {"tightening", true, "tighten bounds and coefficients"},
	Probing:            {"probing", false, "fix a variable if its other value breaks the rows"},
	RedundantRows:      {"redundant-rows", true, "drop rows that another row implies"},
	Dominance:          {"dominance", true, "prefer the better of two variables of one block"},
	Symmetry:           {"symmetry", true, "order interchangeable variables of one block"},
	ImpliedIntegers:    {"implied-integers", true, "treat continuous variables as integers where some optimum makes them so"},
	EarlyRecourse:      {"early-recourse", true, "settle a continuous variable as soon as its rows are decided"},
	Components:         {"components", true, "solve independent parts of the game one by one"},
	Cache:              {"cache", true, "remember the bounds of subgames by their residual state"},
	Pools:              {"pools", true, "try whole moves that won before, repaired to be legal"},
	Interdiction:       {"interdiction", true, "a winning move less its banned parts is still legal: a linear bound"},
	Cascade:            {"cascade", true, "bound payoffs that fall in chains unless a budget stops them"},
	BudgetBranching:    {"budget-branching", true, "branch on which variable gets a budget, not bit by bit"},
	Expansion:          {"expansion", true, "solve the scenario tree in integers before trying a move"},
	AlternatingTable:   {"alternating-table", true, "bound a knapsack game by the table of the same game played item by item"},
	Hitting:            {"hitting", true, "search for bans that hit the maximal, lifted cuts of a follower who packs"},
	Claims:             {"claims", true, "decide who completes a set of cells, claim by claim, with relevance zones"},
	Master:             {"master", true, "propose the best first move against the scenarios met so far, by branch and cut"},
	VertexLattice:      {"vertex-lattice", true, "count her continuous variables in steps that reach every vertex of her set"},
	Counterpart:        {"counterpart", true, "dualize a row that no later decision can mend, for all her moves at once"},
	AffinePolicy:       {"affine-policy", true, "take the best policy that is affine in her moves as a first guarantee"},
	Ascent:             {"ascent", true, "refute a continuous plan by alternating between her move and the multipliers"},
	DualDynamic:        {"dual-dynamic", true, "bound many continuous periods by planes and hulls over their states"},
	Mixtures:           {"mixtures", true, "bound a plan under uncertain prices by letting her move first, and branch on it"},
	Alternation:        {"alternation", true, "before a last LP, find moves by alternating between a move and the multipliers"},
	LongestPath:        {"longest-path", true, "before a last LP that is a longest path, spend the budget by dynamic programming"},
	DualProgram:        {"dual-program", true, "before a last LP, choose the move and the multipliers in one integer program"},
	AffineReplies:      {"affine-replies", true, "before a last LP, bound many moves by sums of the replies to single changes"},
	Induction:          {"induction", true, "solve a game backwards over all values of the few sums through which its past acts"},
	StaticPolicy:       {"static-policy", true, "while no move is proven, take the guarantee of fixing all your integers at once"},
	Telescoping:        {"telescoping", true, "add up a chain of balance equations, so that each period's continuous variables stand alone"},
	Siege:              {"siege", true, "search the budget of a cascade on its graph alone, tree by tree"},
	BudgetProducts:     {"budget-products", true, "multiply the mover's budget into the dual program, where several of her bits shift one row"},
}

// Set is a set of techniques.
type Set uint64

// Has reports whether id is in the set.
func (s Set) Has(id ID) bool { return s&(1<<id) != 0 }

// With returns the set with id added.
func (s Set) With(id ID) Set { return s | 1<<id }

// Without returns the set with id removed.
func (s Set) Without(id ID) Set { return s &^ (1 << id) }

// Defaults is the set that is on unless switched off.
func Defaults() Set {
	var s Set
	for id := range Count {
		if Table[id].Default {
			s = s.With(id)
		}
	}
	return s
}

// Named finds a technique by its name.
func Named(name string) (ID, bool) {
	for id := range Count {
		if Table[id].Name == name {
			return id, true
		}
	}
	return 0, false
}
