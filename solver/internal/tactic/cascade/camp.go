package cascade

import (
	"math/rand/v2"

	"github.com/qipsolve/qipsolve/solver/internal/bound"
	"github.com/qipsolve/qipsolve/solver/internal/cdcl"
	"github.com/qipsolve/qipsolve/solver/internal/game"
	"github.com/qipsolve/qipsolve/solver/internal/meter"
	"github.com/qipsolve/qipsolve/solver/internal/technique"
)

// camp translates between the solver's trail and a siege. The siege sees a
// relaxation: a free gate counts as true unless it is in the one budget and
// stands at one vertex only, and a clause with no second payoff is left to the solver.
type camp struct {
	campaign
	besieger besieger
	posts    []post // by vertex; those of the nodes come first
	shared   []bool // by gate
	total    float64
	sources  []post // the clauses with no second payoff
	widest   int32  // the budget with the most gates
	unused   game.Cut
}

// longestSiege is the work after which the stage gets its turn again.
const longestSiege = 10_000_000

// post is what a vertex stands for.
type post struct {
	node  int32
	gates []int32
	sale  game.Lit // the gate that buys it
}

// pitch returns the camp of a graph, or nil if it is too large or has no chains.
// A payoff with several kinds of arcs into it gets a vertex for each kind.
func pitch(g *Graph) *camp {
	c := &camp{campaign: campaign{meter: g.meter, random: rand.New(rand.NewPCG(g.meter.Seed, 0)), dear: meter.Work(g.meter.Threshold(3000, 0))}, shared: make([]bool, len(g.gates))}
	for i, n := range g.nodes {
		c.vertices, c.posts = append(c.vertices, vertex{payoff: n.payoff}), append(c.posts, post{node: int32(i)})
		c.total += n.payoff
	}
	used, chains := make([]bool, len(g.gates)), false
	for i, n := range g.nodes {
		var kinds []*entry
		for k := n.first; k < n.end; k++ {
			if e := &g.entries[k]; len(e.tails) > 0 {
				kinds, chains = append(kinds, e), true
			} else {
				c.sources = append(c.sources, post{node: int32(i), gates: e.gates})
			}
		}
		for _, e := range kinds {
			at := i
			if len(kinds) > 1 {
				at = len(c.vertices)
				c.vertices[i].tails = append(c.vertices[i].tails, int32(at))
				c.vertices, c.posts = append(c.vertices, vertex{}), append(c.posts, post{node: int32(i)})
			}
			c.vertices[at].tails, c.vertices[at].source, c.posts[at].gates = e.tails.list(), e.source, e.gates
			for _, gate := range e.gates {
				c.shared[gate], used[gate] = used[gate], true
			}
		}
	}
	if !chains || len(c.vertices) > mostVertices {
		return nil
	}
	for i, b := range g.budgets {
		if len(b.members) > len(g.budgets[c.widest].members) {
			c.widest = int32(i)
		}
	}
	c.besieger = newBesieger(&c.campaign)
	return c
}

// Outcome is how a siege has ended.
type Outcome uint8

// The outcomes.
const (
	Idle     Outcome = iota // nothing has changed
	Refuted                 // it has raised a conflict
	Advanced                // the trail is further on, and the node must be looked at again
	Escaped                 // the true gates save enough
)

// Besiege searches the budget of the heaviest gate of the last Walk. With follow, it
// takes the trail to where it has escaped or run out of work, and keeps what it has refuted.
func (g *Graph) Besiege(cut *game.Cut, follow bool) Outcome {
	c, solver := g.camp, g.solver
	switch {
	case c == nil:
		return Idle
	case !g.aim() || g.forest.safe >= c.target:
		return Escaped
	case g.heaviest == none || g.gates[g.heaviest].budget == none:
		return Idle
	}
	g.survey(g.gates[g.heaviest].budget, cut)
	c.stop = g.meter.Work + meter.Work(g.meter.Threshold(longestSiege, 150))
	refuted := c.besieger.refutes()
	cut.Constant = g.constant.Plus(bound.Of(c.most))
	switch {
	case !solver.Violates(cut):
	case refuted:
		g.meter.Fire(technique.Siege)
		solver.Refute(cut)
		return Refuted
	case follow && g.follow(cut):
		g.meter.Fire(technique.Siege)
		return Advanced
	}
	return Idle
}

// aim sets the target for the need, and reports whether anything must be saved.
func (g *Graph) aim() bool {
	g.camp.target = g.constant.Minus(g.solver.Need()).Neg().Down()
	return g.camp.target > 0
}

// survey gives each vertex its standing, and writes what that rests on into a cut.
func (g *Graph) survey(which int32, cut *game.Cut) {
	c, values := g.camp, g.solver.Values()
	cut.Reset(bound.Zero)
	if g.guard != game.NoLit {
		cut.Add(g.guard.Not(), game.Hard)
	}
	c.left = g.budgets[which].capacity
	for _, m := range g.budgets[which].members {
		if l := g.gates[m.gate].lit; values[l] == cdcl.True {
			cut.Add(l.Not(), game.Hard)
			c.left -= m.cost
		}
	}
	c.left = max(c.left, 0) // a budget may be overdrawn while its guard is not true
	for i := range c.posts {
		v, p := &c.vertices[i], &c.posts[i]
		switch l := g.nodes[p.node].lit; {
		case values[l] != cdcl.False:
			v.standing = g.appraise(v, p, which, cut)
		case i < len(g.nodes):
			v.standing = lost
			cut.Add(l, game.Hard)
		default:
			v.standing = moot
		}
	}
	g.meter.Work += meter.Work(4 * len(c.posts))
}

func (g *Graph) appraise(v *vertex, p *post, which int32, cut *game.Cut) standing {
	values, is := g.solver.Values(), exposed
	for _, i := range p.gates {
		switch gate := &g.gates[i]; {
		case values[gate.lit] == cdcl.False:
		case values[gate.lit] == cdcl.True || gate.budget != which || g.camp.shared[i] || is == forSale:
			return saved
		default:
			is, v.cost, p.sale = forSale, gate.cost, gate.lit
		}
	}
	for _, i := range p.gates {
		if l := g.gates[i].lit; values[l] == cdcl.False {
			cut.Add(l, game.Hard)
		}
	}
	return is
}

// follow puts the path of a siege on the trail, and reports whether that has changed it.
func (g *Graph) follow(cut *game.Cut) bool {
	c, solver := g.camp, g.solver
	assigned := len(solver.Assigned())
	for _, step := range c.path {
		switch l := c.posts[step.vertex].sale; {
		case step.bought:
			if !solver.Propagate() || solver.Value(l) == cdcl.False {
				return true
			}
			if cut.Add(l.Not(), game.Hard); solver.Value(l) == cdcl.Free {
				solver.Decide(l)
			}
		case solver.Value(l) == cdcl.Free:
			cut.Add(l.Not(), bound.Of(c.total))
			solver.Imply(cut)
			cut.Terms = cut.Terms[:len(cut.Terms)-1]
		}
	}
	return len(solver.Assigned()) > assigned
}
