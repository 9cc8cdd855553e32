// Package listing rewrites the rest of a game as a model whose moves can be listed,
// for the engine's alpha-beta search: products become rows, and her continuous
// variables become integers that reach all the vertices of her set.
package listing

import (
	"math"
	"slices"
	"strconv"

	"github.com/qipsolve/qipsolve/internal/number/fraction"
	"github.com/qipsolve/qipsolve/internal/number/simplex"
	"github.com/qipsolve/qipsolve/internal/rules/shape"
	"github.com/qipsolve/qipsolve/solver/internal/continuous/bilinear"
	"github.com/qipsolve/qipsolve/solver/internal/continuous/polytope"
	"github.com/qipsolve/qipsolve/solver/internal/continuous/program"
	"github.com/qipsolve/qipsolve/solver/internal/meter"
	"github.com/qipsolve/qipsolve/solver/internal/technique"
	"github.com/qipsolve/qipsolve/solver/model"
)

var one = fraction.Whole(1)

// Listing is a model to minimize with the value of a game after its past, and the way back.
type Listing struct {
	Model *model.Model
	// Doubt estimates by how much the value may have changed when the numbers were rounded to floats.
	Doubt float64

	game    *bilinear.Game
	past    []fraction.Q
	program *program.Program // only holds the columns and your rows, and states the products
	herRows []program.Row
	stands  []program.Sum
	ends    []int // by block: the columns so far
	waiting []int // your continuous variables that the model sets at its end
}

// New returns the listing, or nil if there is none that is exact.
func New(g *bilinear.Game, m *meter.Meter, past []fraction.Q) *Listing { return On(g, m, past, nil) }

// On is New with her next move kept to a given lattice, unless that is nil.
func On(g *bilinear.Game, m *meter.Meter, past []fraction.Q, axes []polytope.Axis) *Listing {
	l := &Listing{Model: &model.Model{}, game: g, past: past, program: program.New(m), stands: g.Stands(past), ends: make([]int, len(g.Blocks))}
	next, hasReals := g.Next(past), false
	for b := next; b < len(g.Blocks); b++ {
		block := g.Blocks[b]
		if block.First = max(block.First, len(past)); block.Hers {
			reals, rows := g.Reals(block)
			// Her lattice would also narrow what your rows may count on under rule 1, which matters if she can be stranded.
			allowed := m.Uses(technique.VertexLattice) && !g.MayStrand && (b < g.HerLast || g.Ending == shape.Convex)
			if hasReals = hasReals || len(reals) > 0; len(reals) > 0 && !allowed {
				return nil
			}
			if axes == nil || b > next {
				axes = g.Polytope(reals, rows, past).Lattice()
			}
			if axes == nil {
				return nil
			}
			l.openHers(block, reals, axes)
		} else if !l.openYours(block, b, b == next) {
			return nil
		}
		l.ends[b] = len(l.program.Columns)
		l.addVariables(block.Hers)
	}
	for _, v := range l.waiting {
		g.Open(l.program, l.stands, v, v+1)
	}
	for b := range l.ends {
		if len(l.waiting) > 0 && g.Blocks[b].End > l.waiting[0] {
			l.ends[b] = len(l.program.Columns)
		}
	}
	firstProduct := len(l.program.Columns)
	for i := range g.Rows {
		if row := &g.Rows[i]; row.Last >= next {
			row.Post(l.program, l.stands, program.Guard{})
		}
	}
	for i := range g.HerRows {
		if row := &g.HerRows[i]; row.Last >= next || !row.Holds(g.IsReal) {
			l.herRows = append(l.herRows, program.Row{Sum: row.Over(l.program, l.stands).Tidy(), Range: row.Range})
		}
	}
	cost := g.Cost.Over(l.program, l.stands).Tidy()
	l.addVariables(false)
	if !l.setCost(cost) || !l.addRows(&l.Model.Rows, l.stiffened(firstProduct)) || !l.addRows(&l.Model.UniversalRows, l.herRows) || l.Model.Validate() != nil {
		return nil
	}
	if l.Doubt = l.doubt(cost); hasReals {
		m.Fire(technique.VertexLattice)
	}
	return l
}

func (l *Listing) openYours(block bilinear.Block, b int, first bool) bool {
	last, waits := b == len(l.game.Blocks)-1, false
	for v := block.First; v < block.End; v++ {
		switch x := &l.game.Variables[v]; {
		case x.Whole || last:
			l.game.Open(l.program, l.stands, v, v+1)
		case program.Bounded(x.Box) && x.Box.Lower.Compare(x.Box.Upper.Q) == 0:
			l.stands[v] = program.Number(x.Box.Lower.Q)
		// The first move is shown before the game is over, so it must hold all its variables.
		case waits || !first && canWait(l.game, b):
			l.waiting, waits = append(l.waiting, v), true
		default:
			return false
		}
	}
	return true
}

func (l *Listing) openHers(block bilinear.Block, reals []int, axes []polytope.Axis) {
	g, p := l.game, l.program
	rests := make([]program.Sum, len(axes)) // by part
	for v := block.First; v < block.End; v++ {
		at, isReal := slices.BinarySearch(reals, v)
		if !isReal {
			g.Open(p, l.stands, v, v+1)
			continue
		}
		axis := &axes[at]
		if l.stands[v] = program.Number(axis.Origin); axis.Steps == 0 {
			continue
		}
		span := program.Between(fraction.Q{}, fraction.Whole(axis.Steps))
		steps := program.Of(p.AddColumn(program.Column{Range: span, Whole: true}))
		if l.stands[v].Add(axis.Step, steps); !axis.Rest.IsZero() {
			rest := program.Of(p.AddBinary())
			l.stands[v].Add(axis.Rest, rest)
			rests[axis.Part].Add(one, rest)
			l.herRows = append(l.herRows, program.Row{Sum: steps.Plus(one, rest), Range: span})
		}
	}
	for _, rest := range rests {
		l.herRows = append(l.herRows, program.Row{Sum: rest, Range: program.AtMost(one)})
	}
	// A name for a sum may hold a coordinate that follows from a basis, but not the reverse.
	done := make([]bool, len(axes))
	var follow func(at int)
	follow = func(at int) {
		equation := axes[at].Follows
		if equation == nil || done[at] {
			return
		}
		done[at] = true
		sum, own := program.Number(equation.Lower.Q), one
		for _, t := range equation.Terms {
			if follow(t.Index); t.Index == at {
				own = t.Coef
			} else {
				sum.Add(t.Coef.Negated(), l.stands[reals[t.Index]])
			}
		}
		stand := sum.Times(one.Over(own)).Tidy()
		if box := g.Variables[reals[at]].Box; !program.Within(p.Range(stand), box) {
			l.herRows = append(l.herRows, program.Row{Sum: stand, Range: box})
		}
		l.stands[reals[at]] = stand
	}
	for at := range axes {
		follow(at)
	}
}

// IsEmpty reports whether her rows have no solution, as on a lattice without a point of her set.
func (l *Listing) IsEmpty(m *meter.Meter) (bool, error) {
	p := program.New(m)
	defer p.Close()
	for _, c := range l.program.Columns {
		if !c.Whole { // none is in a row of hers
			c.Range = program.Exactly(fraction.Q{})
		}
		p.AddColumn(c)
	}
	for _, row := range l.herRows {
		p.AddRow(row)
	}
	point, err := p.Minimize()
	return point == nil, err
}

func floats(r simplex.Range) (lower, upper float64) {
	lower, upper = math.Inf(-1), math.Inf(1)
	if r.Lower.Finite {
		lower = r.Lower.Float()
	}
	if r.Upper.Finite {
		upper = r.Upper.Float()
	}
	return lower, upper
}

// addVariables gives the model the columns that it lacks.
func (l *Listing) addVariables(hers bool) {
	for _, c := range l.program.Columns[len(l.Model.Variables):] {
		x := model.Variable{Name: "v" + strconv.Itoa(len(l.Model.Variables))}
		if x.Lower, x.Upper = floats(c.Range); c.Whole {
			x.Kind = model.Integer
		}
		if hers {
			x.Owner = model.Universal
		}
		l.Model.Variables = append(l.Model.Variables, x)
	}
}

func isFloat(x fraction.Q) bool {
	near := x.Float()
	return !math.IsInf(near, 0) && fraction.Of(near).Compare(x) == 0
}

// termsOf returns the terms in floats, and whether these stand for just the same numbers.
func termsOf(s program.Sum, check bool) (terms []model.Term, exact bool) {
	exact = true
	for _, t := range s.Terms {
		terms, exact = append(terms, model.Term{Var: model.Var(t.Index), Coef: t.Coef.Float()}), exact && (!check || isFloat(t.Coef))
	}
	return terms, exact
}

func (l *Listing) setCost(cost program.Sum) bool {
	sharp := !l.game.Grid.IsZero()
	terms, exact := termsOf(cost, sharp)
	l.Model.Objective, l.Model.Offset = terms, cost.Constant.Float()
	return exact && (!sharp || isFloat(cost.Constant))
}

// addRows reports false if a row has a guard, or is over integers and would be rounded.
func (l *Listing) addRows(to *[]model.Row, rows []program.Row) bool {
	for _, r := range rows {
		whole := l.program.IsWhole(r.Sum)
		if whole && r.Soft {
			r.Range = program.Widened(r.Range, program.Slack, program.Between(one.Negated(), one))
		}
		if len(r.Terms) == 0 && r.Outside(r.Constant) == 0 {
			continue
		}
		sides := simplex.Range{Lower: r.Lower.Less(r.Constant), Upper: r.Upper.Less(r.Constant)}
		if whole {
			r.Sum, sides = inLowestTerms(r.Sum, sides)
		}
		terms, exact := termsOf(r.Sum, whole)
		if !r.Guard.Always() || !exact || whole && (!isFloat(sides.Lower.Q) || !isFloat(sides.Upper.Q)) {
			return false
		}
		row := model.Row{Terms: terms}
		row.Lower, row.Upper = floats(sides)
		*to = append(*to, row)
	}
	return true
}

// inLowestTerms returns a row over integers in whole numbers, without its constant.
func inLowestTerms(s program.Sum, sides simplex.Range) (program.Sum, simplex.Range) {
	unit := program.Step(s)
	if unit.IsZero() {
		return s, sides
	}
	sides.Lower.Q, sides.Upper.Q = program.Ceiling(sides.Lower.Over(unit)), program.Floor(sides.Upper.Over(unit))
	return program.Sum{Terms: s.Terms}.Times(one.Over(unit)), sides
}

// Play returns the whole blocks of the game that the first values of the model reach.
func (l *Listing) Play(values []float64) []fraction.Q {
	g, end := l.game, len(l.past)
	for b := g.Next(l.past); b < len(g.Blocks) && l.ends[b] <= len(values); b++ {
		end = g.Blocks[b].End
	}
	exact := make([]fraction.Q, len(values))
	for j, x := range values {
		exact[j] = fraction.Of(x)
	}
	return bilinear.Read(l.past, l.stands, end, exact)
}

// Variable returns the variable of the model that is an integer of the game, unless that has been played.
func (l *Listing) Variable(v int) (model.Var, bool) {
	if v < len(l.past) || l.game.IsReal(v) {
		return 0, false
	}
	return model.Var(l.stands[v].Terms[0].Index), true
}
