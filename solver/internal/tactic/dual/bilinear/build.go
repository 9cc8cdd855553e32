package bilinear

import (
	"math"

	"github.com/qipsolve/qipsolve/lpiface"
	"github.com/qipsolve/qipsolve/solver/internal/mip"
	"github.com/qipsolve/qipsolve/solver/internal/tactic/dual/contest"
	"github.com/qipsolve/qipsolve/solver/internal/technique"
)

// The dual has a multiplier m >= 0 for each limit, and a row for each column:
//
//	maximize  the sum of m·(bits on - side)   where   cost + the sum of m·sign·form = 0
//
// A limit with one bit is two limits: the looser always holds, and the tighter
// has a multiplier only while the bit makes it hold. That needs no product.

var infinity = math.Inf(1)

type builder struct {
	contest *contest.Contest
	program *contest.Program
	domain  *contest.Domain // nil unless the budget is multiplied in
	gains   []float64       // by bit
	columns []mip.Column    // after the bits
	balance []lpiface.Row   // by column of the follower
	links   []lpiface.Row
	offset  float64
	doubt   float64 // of the gain
}

// build fills a tree, whose first columns are the bits. It returns what to add to its gain.
func build(c *contest.Contest, prices []float64, tree *mip.Tree) float64 {
	p := c.Program
	b := builder{contest: c, program: p, gains: append([]float64(nil), p.Gain...), balance: make([]lpiface.Row, p.Columns()), offset: p.Offset()}
	if c.Meter.Uses(technique.BudgetProducts) {
		b.domain = c.Moves.NewDomain()
	}
	for j, cost := range p.Cost {
		b.balance[j].Lower, b.balance[j].Upper = -cost, -cost
	}
	for f := range p.Forms {
		b.addForm(int32(f), prices)
	}
	for _, gain := range b.gains {
		tree.AddColumn(mip.Column{Kind: mip.Whole, Gain: gain, Upper: 1})
	}
	for _, column := range b.columns {
		tree.AddColumn(column)
	}
	for _, rows := range [...][]lpiface.Row{b.balance, b.links} {
		for _, row := range rows {
			tree.AddRow(row, 0)
		}
	}
	for _, source := range c.Moves.Rows {
		row, degree := lpiface.Row{Upper: infinity}, source.Degree
		for _, t := range source.Terms {
			if !t.Lit.Positive() {
				degree, t.Weight = degree-t.Weight, -t.Weight
			}
			add(&row, int32(t.Lit.Var()), float64(t.Weight))
		}
		if row.Lower = float64(degree); source.Degree > 0 {
			tree.AddRow(row, 0)
		}
	}
	return b.offset + b.doubt
}

func add(row *lpiface.Row, column int32, coef float64) {
	if n := len(row.Index); n > 0 && row.Index[n-1] == column {
		row.Value[n-1] += coef
		return
	}
	row.Index, row.Value = append(row.Index, column), append(row.Value, coef)
}

func (b *builder) addColumn(gain, lower, upper float64) int32 {
	b.columns = append(b.columns, mip.Column{Gain: gain, Lower: lower, Upper: upper})
	return int32(len(b.gains) + len(b.columns) - 1)
}

// addMultiplier adds that of the limit sign·form <= side.
func (b *builder) addMultiplier(form int32, sign, side, lower, upper float64) int32 {
	column := b.addColumn(-side, lower, upper)
	for _, t := range b.program.Forms[form].Terms {
		add(&b.balance[t.Index], column, sign*t.Coef)
	}
	return column
}

func (b *builder) addForm(form int32, prices []float64) {
	p := b.program
	limits, fixed := p.Forms[form].Limits, p.Fixed(form)
	always, isPinned := fixed, false
	for at := 0; at < len(limits); at++ {
		l, price := &p.Limits[limits[at]], prices[limits[at]]
		switch {
		case len(l.Bits) == 0 || l.Least() >= fixed.End(l.Sign)+l.Doubt:
			continue
		case at+1 < len(limits) && isMirror(l, &p.Limits[limits[at+1]]):
			at++
			b.addProducts(l, -prices[limits[at]], price)
			price = max(price, prices[limits[at]])
		case len(l.Bits) > 1:
			b.addProducts(l, 0, price)
		default:
			always.Narrow(l.Sign, l.Most()+l.Doubt)
			if !isPinned && int(form) < p.Columns() && l.Least() == 0 && fixed.End(-l.Sign) == 0 {
				isPinned = true
				b.addPin(l, price)
			} else {
				b.addSwitch(l, price)
			}
		}
		b.doubt += 2 * price * l.Doubt
	}
	b.addFixed(form, always)
}

// addFixed adds the multipliers of a range that no bit shifts.
func (b *builder) addFixed(form int32, v contest.Interval) {
	if v.Lower == v.Upper {
		b.addMultiplier(form, 1, v.Upper, -infinity, infinity)
		return
	}
	for _, sign := range [...]float64{1, -1} {
		switch side := v.End(sign); {
		case math.IsInf(side, 0):
		case side != 0 || int(form) >= b.program.Columns():
			b.addMultiplier(form, sign, side, 0, infinity)
		case sign > 0: // a multiplier that costs nothing is a slack
			b.balance[form].Lower = -infinity
		default:
			b.balance[form].Upper = infinity
		}
	}
}

// addSwitch adds the multiplier of the tighter side of a limit with one bit.
func (b *builder) addSwitch(l *contest.Limit, price float64) {
	bit, column := l.Bits[0], b.addMultiplier(l.Form, l.Sign, l.Least(), 0, price)
	link := lpiface.Row{Index: []int32{column, bit.Index}, Value: []float64{1, -price}, Lower: -infinity}
	if bit.Coef < 0 {
		link.Value[1], link.Upper = price, price
	}
	b.links = append(b.links, link)
}

// addPin is addSwitch for a bit that holds a column at its bound of zero. The
// multiplier is then free of cost, and may as well be as large as it can.
func (b *builder) addPin(l *contest.Limit, price float64) {
	bit, row := l.Bits[0], &b.balance[l.Form]
	if bit.Coef > 0 {
		add(row, bit.Index, l.Sign*price)
		return
	}
	add(row, bit.Index, -l.Sign*price)
	// The sum is rounded to the side on which the row is the weaker.
	side := row.Lower - l.Sign*price
	if side != math.Floor(side) || math.Abs(side) >= 1<<52 {
		side -= l.Sign * 4e-16 * (math.Abs(row.Lower) + price)
	}
	row.Lower, row.Upper = side, side
}

// addProducts adds a multiplier, and McCormick's envelope of its product with each
// bit on the side that the gain presses against.
func (b *builder) addProducts(l *contest.Limit, lower, upper float64) {
	multiplier := b.addMultiplier(l.Form, l.Sign, l.Side, lower, upper)
	for _, t := range l.Bits {
		product := b.addColumn(t.Coef, min(lower, 0), max(upper, 0))
		near, far := upper, lower
		if t.Coef < 0 {
			near, far = lower, upper
		}
		s := math.Copysign(1, t.Coef)
		b.links = append(b.links,
			lpiface.Row{Index: []int32{product, t.Index}, Value: []float64{s, -s * near}, Lower: -infinity},
			lpiface.Row{Index: []int32{product, multiplier, t.Index}, Value: []float64{s, -s, -s * far}, Lower: -infinity, Upper: -s * far})
	}
	b.addBudget(l, multiplier, 1, lower)
	b.addBudget(l, multiplier, -1, upper)
}
