package cascade

import (
	"cmp"
	"slices"

	"github.com/qipsolve/qipsolve/solver/internal/cdcl"
	"github.com/qipsolve/qipsolve/solver/internal/game"
	"github.com/qipsolve/qipsolve/solver/internal/role"
	"github.com/qipsolve/qipsolve/solver/internal/technique"
)

// A stage has a cascade for its objective, or one for each scenario. It follows
// them one at a time, since branching in two at once would multiply their
// trees: the next gets its turn only where the move so far escapes the one
// before. Those that are escaped least often come first.

// List is the cascades of a stage.
type List struct {
	*role.Node
	idle     bool
	restored bool // whether the records were made under the need of the next visit
	cut      game.Cut
	list     []*chain
	escaped  []int32 // by place in the list: the level on which it was escaped
	escapes  int64   // of the first, since the list was ordered
	limit    int64

	camps   int         // the cascades that can be besieged
	picks   []pick      // by place in the list
	budgets []*game.Row // of the stage
}

type chain struct {
	*Graph
	voids []game.Lit // the literals that make its scenario illegal
	Record
}

// Enlist gives a stage its list, with the cascade of its objective if that has one.
func Enlist(r *role.Roster, n *role.Node) *List {
	c := &List{Node: n}
	r.On(role.Built, func() {
		if *c = (List{Node: n, budgets: budgetRows(n.Rows)}); n.Objective != nil {
			c.Add(n.Objective, n.Rows, nil)
		}
	})
	if n.Owner == game.Existential && n.Meter.Uses(technique.Cascade) {
		r.Bounders = append(r.Bounders, c)
		r.On(role.Entered, c.begin)
		r.On(role.Visited, c.forgive)
		r.On(role.Backtracked, c.backtracked)
	}
	return c
}

// Add adds the cascade of an objective under some rows, if it has one. Each of
// the voids makes the objective's scenario illegal.
func (c *List) Add(objective *game.Cut, rows []game.Row, voids []game.Lit) {
	if !c.Meter.Uses(technique.Cascade) {
		return
	}
	if graph := Find(c.Meter, c.Solver, objective, rows); graph != nil {
		c.list = append(c.list, &chain{graph, voids, Record{number: len(c.list)}})
		if graph.camp != nil {
			c.camps++
		}
	}
}

// Suspend stops the bounding while the solver leaves the scenarios alone, or takes it up again.
func (c *List) Suspend(idle bool) {
	c.idle = idle
	c.resume()
}

// ID names the technique.
func (c *List) ID() technique.ID { return technique.Cascade }

// Steering keeps the order of the walks, which a restart would only repeat.
func (c *List) Steering() role.Steering {
	switch {
	case c.counted():
		return role.KeepOrder | role.AimHigh
	case c.Exist():
		return role.KeepOrder
	}
	return 0
}

// Record is how a cascade has done.
type Record struct {
	number            int // in the order in which the stage made them
	escapes, refusals float64
}

// Records returns how the cascades have done.
func (c *List) Records() []Record {
	records := make([]Record, len(c.list))
	for _, chain := range c.list {
		records[chain.number] = chain.Record
	}
	return records
}

// Restore takes over the records of another list of the same cascades.
func (c *List) Restore(records []Record) {
	c.restored = true
	for _, chain := range c.list {
		chain.Record = records[chain.number]
	}
}

// Cheap reports whether a further scenario costs the search little unless it is the best.
func (c *List) Cheap() bool { return c.counted() }

// Exist reports whether there is a cascade.
func (c *List) Exist() bool { return len(c.list) > 0 }

// futile reports whether a scenario is escaped so often that its tree is not worth searching.
func (c *chain) futile() bool { return c.escapes > 8+c.refusals/6 }

// Pay reports whether a fair share of the cascades is worth following.
func (c *List) Pay() bool {
	futile := 0
	for _, chain := range c.list {
		if chain.futile() {
			futile++
		}
	}
	return c.counted() || futile < 4+len(c.list)/4
}

// forgive lets the record fade, since it was made under other needs.
func (c *List) forgive() {
	if c.restored || !c.IsRoot() && c.Tally.Visits%1024 != 0 {
		c.restored = false
		return
	}
	for _, chain := range c.list {
		chain.escapes, chain.refusals = chain.escapes/2, chain.refusals/2
	}
	c.begin()
}

// begin orders the list for a search from the base level.
func (c *List) begin() {
	if c.escaped, c.picks, c.escapes = c.escaped[:0], c.picks[:0], 0; c.counted() {
		return
	}
	slices.SortStableFunc(c.list, func(a, b *chain) int {
		return cmp.Compare((a.escapes+0.1)/(a.refusals+10), (b.escapes+0.1)/(b.refusals+10))
	})
}

// backtracked starts again if another cascade should now come first.
func (c *List) backtracked() {
	if c.escapes > 30+c.limit && len(c.list) > 1 && !c.counted() {
		c.limit = 2 * c.escapes
		first := c.list[0]
		if c.begin(); c.list[0] != first {
			c.Solver.Backtrack(cdcl.Base)
		}
	}
	c.resume()
}

// resume takes up again the cascades that were escaped on levels now undone.
func (c *List) resume() {
	for n := len(c.escaped); n > 0 && c.escaped[n-1] > c.Solver.Level(); n-- {
		c.escaped = c.escaped[:n-1]
	}
	for n := len(c.picks); n > 0 && (c.picks[n-1].place > len(c.escaped) || c.picks[n-1].level > c.Solver.Level()); n-- {
		c.picks = c.picks[:n-1]
	}
}

// Bound walks the first cascade that the move so far has not escaped.
func (c *List) Bound() (branch game.Lit, open bool) {
	if c.idle {
		return game.NoLit, true
	}
	counted := c.counted()
	if counted && c.Solver.Complete() {
		return game.NoLit, !c.sift()
	}
	for len(c.escaped) < len(c.list) && (!counted || c.choose()) {
		if chain := c.list[len(c.escaped)]; c.IsLast() || counted || !chain.futile() {
			if branch, open = c.follow(chain); branch != game.NoLit || !open {
				return branch, open
			}
		}
		c.escaped = append(c.escaped, c.Solver.Level())
	}
	if c.IsLast() && c.Exist() {
		return c.list[0].Unclaimed(), true
	}
	return game.NoLit, true
}

// follow is Bound for one cascade. With neither a branch nor a conflict, that is escaped.
func (c *List) follow(chain *chain) (branch game.Lit, open bool) {
	solver := c.Solver
	switch guard := chain.Guard(); {
	case guard == game.NoLit || solver.Value(guard) == cdcl.True:
	case solver.Value(guard) == cdcl.False:
		return solver.Satisfier(chain.voids), true
	case chain.void():
		return game.NoLit, true
	default:
		return guard, true
	}
	if c.refutes(chain) {
		return game.NoLit, false
	}
	if c.counted() { // the census has taken the sources for open
		if l := chain.shield(c.Ahead); l != game.NoLit {
			return l, true
		}
	}
	switch outcome := chain.Besiege(&c.cut, true); {
	case outcome == Refuted || outcome == Advanced:
		return game.NoLit, false
	case outcome == Escaped && !c.IsLast():
		return chain.redeem(c.Ahead), true
	}
	branch, last := chain.Branch(c.Ahead)
	if last {
		// Propagation would lose the payoffs one by one; the walk is quicker, and its reason shorter.
		solver.Decide(branch)
		c.refutes(chain)
		return game.NoLit, false
	}
	if branch == game.NoLit {
		if chain.escapes++; len(c.escaped) == 0 {
			c.escapes++
		}
	}
	return branch, true
}

func (c *List) refutes(chain *chain) bool {
	if !chain.Walk().Less(c.Solver.Need()) {
		return false
	}
	if chain.Cut(&c.cut); !c.Solver.Violates(&c.cut) {
		return false
	}
	chain.refusals++
	c.Meter.Fire(technique.Cascade)
	c.Solver.Refute(&c.cut)
	return true
}
