package randomgame

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/qipsolve/qipsolve/solver/model"
)

// LastChoice returns a tiny game in which a player spends a budget, and the other
// answers with a linear program: a flow, a route, a circuit, a schedule or anything. Some have a stage
// before that, some have the roles swapped, and many have large, tiny or nearly
// tied numbers. More often than not the structure is slightly broken.
func LastChoice(seed uint64) *model.Model {
	b := newBuilder(rand.New(rand.NewPCG(seed, 12)))
	c := lastChoice{builder: b, swapped: b.chance(0.12)}
	c.quantity, c.price = func(low, high int) float64 { return b.amount(low, high) }, b.scaledAmounts()
	if !c.swapped {
		c.quantity = b.scaledAmounts()
	}
	c.addMover()
	shape := pick(b, 0, 0, 0, 1, 2, 3, 3, 4)
	if c.swapped {
		shape = 0
	} else if seed%8 == 7 {
		shape = 5
	}
	[...]func(){c.flow, c.schedule, c.dense, c.route, c.circuit, c.factors}[shape]()
	if b.Sense = model.Minimize; c.swapped {
		b.Sense = model.Maximize
	}
	for range pick(b, 0, 0, 0, 1, 1, 2) {
		b.perturb()
	}
	if b.chance(0.3) {
		b.disguise()
	}
	return b.finish(fmt.Sprint("last-", [...]string{"flow", "schedule", "dense", "route", "circuit", "factors"}[shape], "-", seed))
}

// scaledAmounts chooses a kind of number and returns a way to draw one near a whole range.
func (b *builder) scaledAmounts() func(low, high int) float64 {
	unit, jitter := pick(b, 1, 1, 1, 1, 0.1, 1e-3, 1e4, 1e8), pick(b, 0, 0, 0, 0, 1, 1e-5, 1.0/3)
	return func(low, high int) float64 {
		x := b.amount(low, high) * unit
		if x != 0 && jitter != 0 && b.chance(0.5) {
			return x + jitter
		}
		return tidy(x)
	}
}

// lastChoice builds a game whose follower minimizes.
type lastChoice struct {
	*builder
	swapped         bool // the adversary follows, in integers
	quantity, price func(low, high int) float64
	plans, moves    []model.Var
}

func (c *lastChoice) addMover() {
	stage, limit := 1, c.restrict
	if c.swapped {
		stage, limit = 0, c.require
	}
	c.moves = c.binaries(stage, c.between(3, 6))
	if c.chance(0.15) {
		c.moves[0] = c.add(stage, model.Integer, 0, c.amount(2, 3), 0)
	}
	switch budget := c.amount(1, 4); c.IntN(8) {
	case 0:
	case 1, 2:
		limit(atMost(2*budget, c.amounts(c.moves, 1, 4)...))
	case 3:
		c.plant[c.moves[0]], c.plant[c.moves[1]] = 1, 1
		limit(exactly(2, sum(c.moves...)...))
	case 4:
		limit(atMost(1, sum(some(c.builder, c.moves, 3)...)...))
		fallthrough
	default:
		limit(atMost(budget, sum(c.moves...)...))
	}
	if c.chance(0.15) {
		c.count(term(c.price(-2, 2), pick(c.builder, c.moves...)))
	}
	if c.swapped || c.chance(0.4) {
		return
	}
	c.plans = c.binaries(0, c.between(1, 3))
	for _, plan := range c.plans {
		if c.count(term(c.price(0, 4), plan)); c.chance(0.5) {
			c.restrict(atMost(1, sum(plan, pick(c.builder, c.moves[1:]...))...))
		}
	}
}

// reply adds a variable of the follower, with a cost.
func (c *lastChoice) reply(lower, upper, cost float64) model.Var {
	var v model.Var
	if c.swapped {
		v = c.add(1, model.Integer, max(lower, -1), min(upper, 2), 0)
	} else {
		v = c.continuous(lower, upper)
	}
	c.count(term(cost, v))
	return v
}

// hold adds a row of the follower, which an earlier plan may ease.
func (c *lastChoice) hold(row model.Row) {
	if len(c.plans) > 0 && c.chance(0.2) {
		row.Terms = append(row.Terms, term(-c.quantity(1, 3), pick(c.builder, c.plans...)))
	}
	if c.swapped {
		c.restrict(row)
	} else {
		c.require(row)
	}
}

func (c *lastChoice) move() model.Var { return pick(c.builder, c.moves...) }

// flow is a network whose arcs the mover cuts or makes dearer, or whose demands she raises.
func (c *lastChoice) flow() {
	nodes := make([][]model.Term, c.between(2, 4))
	arcs, widest := c.between(len(nodes), 7), 6
	if c.swapped {
		nodes, arcs, widest = nodes[:2], 3, pick(c.builder, 1, 2)
	}
	var last model.Var
	for a := range arcs {
		capacity, lower := c.quantity(1, widest), 0.0
		if c.chance(0.1) {
			lower = -capacity
		}
		arc := c.reply(lower, pick(c.builder, capacity, capacity, infinity), c.price(pick(c.builder, 0, 0, 0, -2), pick(c.builder, 0, 4)))
		ends := c.Perm(len(nodes))
		nodes[ends[0]], nodes[ends[1]] = append(nodes[ends[0]], term(-1, arc)), append(nodes[ends[1]], term(1, arc))
		switch move := c.move(); c.IntN(8) {
		case 0:
			c.hold(atMost(capacity, term(1, arc), term(c.quantity(1, 2), move)))
		case 1:
			if a > 0 && !c.swapped {
				c.hold(atMost(capacity, term(1, arc), term(pick(c.builder, 1.0, 2), last), term(capacity, move)))
			}
		case 2:
			if !c.swapped {
				toll := c.reply(0, pick(c.builder, capacity, infinity), c.price(1, 5))
				c.hold(atMost(capacity, term(1, arc), term(-1, toll), term(capacity, move)))
			}
		case 3:
			c.hold(atMost(0, term(1, arc), term(-capacity, move)))
		default:
			if c.hold(atMost(capacity, term(1, arc), term(capacity, move))); lower < 0 {
				c.hold(atMost(capacity, term(-1, arc), term(capacity, move)))
			}
		}
		last = arc
	}
	for n, terms := range nodes {
		switch {
		case n == 0:
			c.hold(exactly(0, append(terms, term(1, c.reply(0, c.quantity(2, 12), c.price(0, 2))))...))
		case c.swapped || c.chance(0.4):
			c.hold(exactly(0, append(terms, term(-1, c.reply(0, c.quantity(1, 8), -c.price(0, 9))))...))
		default:
			c.addDemand(terms)
		}
	}
}

func (c *lastChoice) addDemand(terms []model.Term) {
	demand := c.quantity(0, 4)
	if c.chance(0.85) {
		terms = append(terms, term(1, c.reply(0, pick(c.builder, infinity, infinity, demand, c.quantity(4, 12)), c.price(3, 12))))
	}
	if c.chance(0.3) {
		terms = append(terms, term(-1, c.reply(0, infinity, c.price(0, 3))))
	}
	for range pick(c.builder, 0, 0, 1, 1, 2) {
		terms = append(terms, term(-c.quantity(-1, 3), c.move()))
	}
	c.hold(within(demand, pick(c.builder, demand, infinity), terms...))
}

// route sends a few units across a network in which flow never pays. The mover closes
// an arc, which may have a dearer twin, or sets a toll in the rows that make a product linear.
func (c *lastChoice) route() {
	nodes := make([][]model.Term, c.between(2, 4))
	units, capacity := c.amount(1, 2), c.amount(1, 2)
	join := func(ends []int, cost, capacity float64) model.Var {
		arc := c.reply(0, capacity, cost)
		nodes[ends[0]], nodes[ends[1]] = append(nodes[ends[0]], term(-1, arc)), append(nodes[ends[1]], term(1, arc))
		return arc
	}
	for a := range c.between(len(nodes), 6) {
		ends, cost, move := c.Perm(len(nodes)), c.price(pick(c.builder, 0, 0, 0, 0, 0, -2), 5), c.move()
		if a+1 < len(nodes) {
			ends = []int{a, a + 1}
		}
		switch arc := join(ends, cost, capacity); c.IntN(5) {
		case 0, 1:
			toll := c.reply(0, capacity, c.price(pick(c.builder, 1, 1, -3), 5))
			c.hold(atMost(capacity, term(1, arc), term(-1, toll), term(capacity, move)))
			c.hold(atMost(0, term(1, toll), term(-pick(c.builder, capacity, capacity, 1), move)))
			c.hold(atMost(0, term(1, toll), term(-pick(c.builder, 1, 1, 1, 0.5), arc)))
		case 2, 3:
			join(ends, cost+c.price(0, 5), pick(c.builder, 1, units, infinity))
			fallthrough
		default:
			c.hold(atMost(capacity, term(1, arc), term(capacity, move)))
		}
	}
	if c.chance(0.5) {
		join([]int{0, len(nodes) - 1}, c.price(8, 30), units)
	}
	c.hold(exactly(-units, nodes[0]...))
	for _, terms := range nodes[1 : len(nodes)-1] {
		c.hold(exactly(0, terms...))
	}
	c.hold(within(units, pick(c.builder, units, infinity), nodes[len(nodes)-1]...))
}

// circuit is a network whose flows follow the potentials of its nodes, but on the lines that the mover breaks.
func (c *lastChoice) circuit() {
	nodes := make([][]model.Term, c.between(3, 4))
	var potentials []model.Var
	for range nodes {
		potentials = append(potentials, c.reply(-1, 1, 0))
	}
	for _, move := range c.moves {
		ends, capacity, ease := c.Perm(len(nodes)), c.quantity(2, 8), c.quantity(5, 30)
		flow := c.reply(-capacity, capacity, 0)
		for _, sign := range [...]float64{1, -1} {
			c.hold(atMost(0, term(sign, flow), term(-sign*ease, potentials[ends[0]]), term(sign*ease, potentials[ends[1]]), term(-2*ease, move)))
			c.hold(atMost(capacity, term(sign, flow), term(capacity, move)))
		}
		nodes[ends[0]], nodes[ends[1]] = append(nodes[ends[0]], term(-1, flow)), append(nodes[ends[1]], term(1, flow))
	}
	nodes[0] = append(nodes[0], term(1, c.reply(0, c.quantity(6, 20), c.price(0, 1))))
	for _, terms := range nodes {
		load := c.quantity(1, 5)
		c.hold(exactly(load, append(terms, term(1, c.reply(0, load, c.price(2, 5))))...))
	}
}

// schedule is a project whose jobs the mover delays.
func (c *lastChoice) schedule() {
	horizon := pick(c.builder, infinity, c.quantity(60, 60), c.quantity(8, 20))
	span := c.reply(0, horizon, c.price(1, 3))
	var ends []model.Var
	for j := range c.between(3, 6) {
		end, time := c.reply(0, horizon, 0), c.quantity(1, 5)
		work := []model.Term{term(-1, end), term(c.quantity(1, 5), c.moves[j%len(c.moves)])}
		if j == 0 || c.chance(0.3) {
			c.hold(atMost(-time, work...))
		}
		for _, before := range some(c.builder, ends, c.between(1, 2)) {
			c.hold(atMost(-time, append(work, term(1, before))...))
		}
		c.hold(atMost(0, term(1, end), term(-1, span)))
		ends = append(ends, end)
	}
}

// factors is some balances, each of which many of the mover's variables shift, and which it costs to mend.
func (c *lastChoice) factors() {
	supply := c.reply(0, c.quantity(1, 9), c.price(0, 2))
	for range c.between(2, 4) {
		terms := weighted(some(c.builder, c.moves, c.between(3, 6)), func() float64 { return c.quantity(-4, 3) })
		terms = append(terms, term(pick(c.builder, 0.0, 1, 1), supply), term(1, c.reply(0, infinity, c.price(1, 9))))
		demand, most := c.quantity(0, 5), infinity
		if c.chance(0.6) {
			terms, most = append(terms, term(-1, c.reply(0, infinity, c.price(0, 4)))), demand
		}
		c.hold(within(demand, most, terms...))
	}
}

// dense has no structure.
func (c *lastChoice) dense() {
	var replies []model.Var
	for range c.between(2, 5) {
		replies = append(replies, c.reply(0, c.quantity(2, 9), c.price(-4, 4)))
	}
	for range c.between(2, 5) {
		terms := weighted(some(c.builder, replies, c.between(1, 3)), func() float64 { return pick(c.builder, 1, 1, 2, 3, -1, -2, 0.5, 1e3) })
		for _, move := range some(c.builder, c.moves, c.between(0, 3)) {
			terms = append(terms, term(c.quantity(-1, 4), move))
		}
		if c.chance(0.6) {
			terms = append(terms, term(-pick(c.builder, 1, 2, 1e-3), c.reply(0, math.Inf(1), c.price(1, 9))))
		}
		side := c.quantity(0, 8)
		c.hold(within(pick(c.builder, -infinity, -infinity, -infinity, side), side, terms...))
	}
}
