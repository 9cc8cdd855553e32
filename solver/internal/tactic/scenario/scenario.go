// Package scenario is the fixed scenario, the S-relaxation and expansion.
//
// An existential stage looks ahead along scenarios: sequences of the adversary's
// later moves. With one, its LP is the paper's relaxation with a fixed scenario;
// with more it is the S-relaxation. Expansion uses the same scenarios.
//
// Scenarios come from refutations: the adversary's killer move, followed by the
// scenarios on which the next stage's proof rested. The set grows while the later
// stages take more work than this one. When it is full, the half that the proofs
// have used least, by recency and frequency, makes room.
package scenario

import (
	"cmp"
	"slices"

	"github.com/qipsolve/qipsolve/solver/internal/game"
	"github.com/qipsolve/qipsolve/solver/internal/meter"
	"github.com/qipsolve/qipsolve/solver/internal/relax"
	"github.com/qipsolve/qipsolve/solver/internal/role"
	"github.com/qipsolve/qipsolve/solver/internal/tactic/cascade"
	"github.com/qipsolve/qipsolve/solver/internal/tactic/relaxation"
	"github.com/qipsolve/qipsolve/solver/internal/technique"
)

const (
	mostScenarios = 128
	largestTree   = 60_000 // terms
)

// scenario is a line from the end of a stage's block on. Its existential values
// only show that it can be legal.
type scenario struct {
	line    game.Line
	support []game.Lit // the literals, not of the adversary's later moves, that make it legal
	tag     relax.Tag
	refutes int32 // how often it has been the counterexample
}

// Host is what a set needs of the search around its stage.
type Host interface {
	// Killers writes the adversary's latest winning moves after the block into a
	// line. It reports false if she has none in the next block.
	Killers(line game.Line) bool
	// Legalize makes a line a solution of her rows, with as many of her later moves as can stay.
	Legalize(line game.Line) bool
	// Next returns the set of the next existential stage, or nil.
	Next() *Set
	// Rebuild gives the node a new solver, and Reenter starts the visit's search again.
	Rebuild()
	Reenter()
	// Limits reports what stands against more scenarios.
	Limits() Limits
}

// Limits are the reasons not to grow.
type Limits struct {
	Crowded bool      // memory is short
	Split   *Exchange // not nil if the visit is a piece, whose assumptions may be on the copies
	Led     bool      // a leader has scenarios of its own
}

// Set is the scenarios of one stage.
type Set struct {
	*role.Node
	host     Host
	lp       *relaxation.LP
	cascades *cascade.List

	enabled   bool
	scenarios []scenario
	tree      tree
	size      meter.Work // the terms of one scenario
	added     struct{ spent, below meter.Work }
	entered   int64 // the relaxation's clock at the start of the last visit
	renewals  int   // in this visit
	candidate game.Line
	order     []int

	expanding bool
	switched  meter.Work    // when expanding last changed
	share     [2]meter.Work // spent without and with expansion
}

// Enlist gives a stage its set, which feeds the solver, the LP and the cascades.
func Enlist(r *role.Roster, n *role.Node, host Host, lp *relaxation.LP, cascades *cascade.List) *Set {
	f := &Set{Node: n, host: host, lp: lp, cascades: cascades}
	if f.measure(); f.enabled {
		r.On(role.Built, func() { f.tree.root, f.tree.leaves = &branch{first: n.Own}, nil })
		r.On(role.Visited, f.begin)
		r.On(role.Backtracked, f.balance)
		r.On(role.Refuted, f.learn)
	}
	return f
}

// Size returns the number of terms in all scenarios.
func (f *Set) Size() meter.Work { return f.size * meter.Work(len(f.scenarios)) }

func (f *Set) measure() {
	m := f.Meter
	f.enabled = f.Owner == game.Existential && !f.IsLast() && f.Own < f.Ahead &&
		(m.Uses(technique.FixedScenario) || m.Uses(technique.SRelaxation) || m.Uses(technique.Expansion))
	if !f.enabled {
		return
	}
	f.size = meter.Work(f.Game.Size()) - meter.Work(f.End)
	for i, span := range f.Analysis.Spans[game.Existential] {
		if span.Due > f.Block {
			f.size += meter.Work(len(f.Game.Rows[game.Existential][i].Terms))
		}
	}
	for _, row := range f.Game.Mixed {
		if f.Game.Reals[row.Reals[0].Index].Block > f.Block {
			f.size += meter.Work(len(row.Bits) + len(row.Reals))
		}
	}
	f.tree.guarded = f.needsGuards()
	f.enabled = f.size <= 4*largestTree
}

func (f *Set) begin() {
	if f.renewals = 0; f.lp.Program != nil {
		f.entered = f.lp.Program.Now()
	}
	f.balance()
}

// capacity is the number of scenarios that the stage may hold.
func (f *Set) capacity() int {
	m := f.Meter
	if !m.Uses(technique.SRelaxation) && !m.Uses(technique.Expansion) || f.host.Limits().Crowded {
		return 1
	}
	return min(max(int(largestTree/(f.size+1)), 1), m.Threshold(mostScenarios, 3))
}

// relaxesScenario reports whether the LP takes the scenario at a place.
func (f *Set) relaxesScenario(place int) bool {
	m := f.Meter
	return f.lp.Program != nil && (m.Uses(technique.SRelaxation) || place == 0 && m.Uses(technique.FixedScenario))
}

// wants reports whether the scenarios earn their keep and another is affordable.
func (f *Set) wants() bool {
	if f.host.Limits().Led {
		return false
	}
	way, favourite := f.lp.Ways()
	relaxing := f.lp.Guides() && f.lp.Relaxes(favourite) && f.relaxesScenario(len(f.scenarios)%f.capacity())
	expanding := f.mayExpand() && favourite == way && f.cascades.Pay()
	if !relaxing && !expanding {
		return false
	}
	below := f.Tally.Below - f.added.below
	own := f.Spent() - f.added.spent - below
	price := 20 * f.Size()
	if len(f.scenarios) >= f.capacity() {
		// A renewal starts the search again, so it must get rarer for that to end.
		price *= 50 << min(f.renewals, 24)
	}
	// A new scenario starts the visit again, so a good part of that must have passed since the last.
	if f.cascades.Cheap() && len(f.scenarios) < f.capacity() && own+below > 10*price+f.Elapsed()/4 {
		return true
	}
	return len(f.scenarios) == 0 || f.Meter.Stress && f.renewals < 2 || below > price && 2*below > own
}

// learn takes scenarios from the refutation of the move in the line. The solver
// has the conflict pending; if the stage changes, its search starts again.
func (f *Set) learn() {
	if !f.wants() {
		return
	}
	// A move that was refuted from the cache, or by a row, has no killer to show.
	if f.candidate = append(f.candidate[:0], f.Line...); !f.host.Killers(f.candidate) {
		return
	}
	changed, next := false, f.host.Next()
	for _, heir := range f.heirs(next) {
		copy(f.candidate[next.End:], next.scenarios[heir].line)
		changed = f.offer() || changed
	}
	if !changed {
		changed = f.offer()
	}
	if split := f.host.Limits().Split; split != nil {
		changed = f.adopt(split) || changed
	}
	f.added.spent, f.added.below = f.Spent(), f.Tally.Below
	if changed {
		f.host.Reenter()
		f.balance()
	}
}

// heirs returns the scenarios that the next existential stage has used last.
func (f *Set) heirs(next *Set) []int {
	const most = 3
	f.order = f.order[:0]
	if next == nil || next.lp.Program == nil {
		return nil
	}
	use := func(i int) int64 { return next.lp.Program.LastUse(next.scenarios[i].tag) }
	for i := range next.scenarios {
		if use(i) > next.entered {
			f.order = append(f.order, i)
		}
	}
	slices.SortStableFunc(f.order, func(a, b int) int { return cmp.Compare(use(b), use(a)) })
	return f.order[:min(len(f.order), most)]
}

// offer adds the candidate, repaired to be legal, unless it is known.
func (f *Set) offer() bool {
	if !f.host.Legalize(f.candidate) {
		return false
	}
	line := f.candidate[f.End:]
	if known := f.find(line); known != nil {
		known.refutes++
		return false
	}
	split := f.host.Limits().Split
	if len(f.scenarios) >= f.capacity() {
		if split != nil {
			return false
		}
		f.renew()
	}
	sc := scenario{line: slices.Clone(line), support: f.supportOfScenario(f.candidate)}
	if f.add(sc); split != nil {
		split.post(sc)
	}
	return true
}

func (f *Set) sameScenario(a, b game.Line) bool {
	for _, block := range f.Game.Blocks[f.Block+1:] {
		first, end := block.First-f.End, block.End-f.End
		if block.Owner == game.Universal && !slices.Equal(a[first:end], b[first:end]) {
			return false
		}
	}
	return true
}
