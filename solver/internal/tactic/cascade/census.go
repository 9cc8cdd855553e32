package cascade

import (
	"math"
	"slices"

	"github.com/qipsolve/qipsolve/solver/internal/cdcl"
	"github.com/qipsolve/qipsolve/solver/internal/game"
	"github.com/qipsolve/qipsolve/solver/internal/meter"
)

// What it costs to follow a scenario is mostly the number of ways to escape it,
// which differs by orders of magnitude from one scenario to the next. A siege counts
// them in a small part of the time that the solver would take to rule them out. So
// where all cascades can be besieged, the cheapest is chosen afresh for each node,
// and none if trying the moves that are left costs less.

const (
	escapePrice = 50_000 // the work of ruling out the moves of one escape
	movePrice   = 30_000 // and of ruling out one move
	censusShare = 0.25   // of the cheapest search so far: the most that goes to finding a cheaper one
)

// pick is a cascade that is followed from a level on.
type pick struct {
	*chain
	level   int32
	place   int // in the list
	stopped int // of its sources
}

// counted reports whether the cascades are chosen by census. Where the adversary
// moves twice more, scenarios share the moves in between, and cannot be counted one by one.
func (c *List) counted() bool {
	return c.Exist() && c.camps == len(c.list) && !c.IsLast() && len(c.Game.Blocks)-int(c.Block) <= 3
}

// choose moves the cheapest cascade that is not escaped to the front of those, and reports whether one is worth following.
func (c *List) choose() bool {
	at := len(c.escaped)
	rest, best, start := c.list[at:], none, c.Meter.Work
	if n := len(c.picks); n > 0 {
		if p := c.picks[n-1]; p.place == at && p.stopped == p.shields() && !p.void() {
			promote(rest, slices.Index(rest, p.chain))
			return true
		}
	}
	limit := c.movesLeft() * movePrice
	for i, chain := range rest {
		if c.Meter.Halt.Raised() || float64(c.Meter.Work-start) > limit*censusShare {
			break
		}
		if chain.void() {
			continue
		}
		if cost := chain.census(limit); cost < limit {
			best, limit = i, cost
		}
	}
	if best == none {
		return false
	}
	promote(rest, best)
	c.picks = append(c.picks, pick{rest[0], c.Solver.Level(), at, rest[0].shields()})
	return true
}

func promote(list []*chain, at int) {
	first := list[at]
	copy(list[1:], list[:at])
	list[0] = first
}

// void reports whether the trail makes the scenario illegal.
func (c *chain) void() bool {
	return c.guard != game.NoLit && c.solver.Value(c.guard) == cdcl.False ||
		slices.ContainsFunc(c.voids, func(l game.Lit) bool { return c.solver.Value(l) == cdcl.True })
}

// sift tries a whole move on the cascades, and reports whether one has refuted it.
func (c *List) sift() bool {
	rest := c.list[len(c.escaped):]
	for i, chain := range rest {
		if chain.guard != game.NoLit && c.Solver.Value(chain.guard) != cdcl.True {
			continue
		}
		if c.refutes(chain) || chain.Besiege(&c.cut, false) == Refuted {
			promote(rest, i)
			return true
		}
	}
	return false
}

// movesLeft estimates the number of moves that the trail allows.
func (c *List) movesLeft() float64 {
	free, moves := 0, 1.0
	for v := c.Own; v < c.Ahead; v++ {
		if c.Solver.Value(v.Lit(true)) == cdcl.Free {
			free++
		}
	}
	for _, row := range c.budgets {
		slack, open, weight := -row.Degree, 0, int64(0)
		for _, t := range row.Terms {
			switch c.Solver.Value(t.Lit) {
			case cdcl.Free:
				open, weight = open+1, weight+t.Weight
				fallthrough
			case cdcl.True:
				slack += t.Weight
			case cdcl.False:
			}
		}
		if open == 0 || open > free {
			continue
		}
		free -= open
		for k, ways := 1, 1.0; k <= open && float64(k)*float64(weight) <= float64(slack)*float64(open); k++ {
			ways *= float64(open-k+1) / float64(k)
			moves = max(moves, ways)
		}
	}
	c.Meter.Work += meter.Work(2 * (c.Ahead - c.Own))
	return moves * math.Pow(2, float64(free))
}

// shields counts the sources that a true gate has stopped.
func (g *Graph) shields() (count int) {
	for _, s := range g.camp.sources {
		if g.stopped(s.gates) {
			count++
		}
	}
	return count
}

// shield returns a free gate, below a variable, that would stop a source, or NoLit.
func (g *Graph) shield(below game.Var) game.Lit {
	for _, s := range g.camp.sources {
		for _, i := range s.gates {
			if l := g.gates[i].lit; l.Var() < below && g.solver.Value(l) == cdcl.Free && !g.stopped(s.gates) {
				return l
			}
		}
	}
	return game.NoLit
}

func (g *Graph) stopped(gates []int32) bool {
	return slices.ContainsFunc(gates, func(i int32) bool { return g.solver.Value(g.gates[i].lit) == cdcl.True })
}

// census estimates the work of searching the cascade if no further source is stopped. It gives up at a limit.
func (g *Graph) census(limit float64) float64 {
	c := g.camp
	if !g.aim() {
		return limit
	}
	g.survey(c.widest, &c.unused)
	for _, s := range c.sources {
		if !g.stopped(s.gates) {
			c.vertices[s.node].standing = lost
		}
	}
	c.stop = g.meter.Work + longestSiege
	return c.besieger.census(limit)
}
