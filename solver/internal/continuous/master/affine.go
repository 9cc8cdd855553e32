package master

import (
	"cmp"
	"math"
	"slices"

	"github.com/qipsolve/qipsolve/internal/number/fraction"
	"github.com/qipsolve/qipsolve/internal/number/simplex"
	"github.com/qipsolve/qipsolve/solver/internal/continuous/bilinear"
	"github.com/qipsolve/qipsolve/solver/internal/continuous/program"
	"github.com/qipsolve/qipsolve/solver/internal/meter"
)

// If each later move of yours is affine in what she has played, every row is linear
// in her variables and can be dualized (Ben-Tal and others 2004). Such a policy is
// one strategy among all, so its worst case is a guarantee. The plays in which its
// rows bind are likely scenarios for the other bound.

// mostSlopes limits the size of a policy's program.
const mostSlopes = 200_000

// Policy is a strategy in which integers, and factors of a product, do not depend on her moves.
type Policy struct {
	// Cost is what it guarantees.
	Cost fraction.Q

	dualizer
	stands []program.Sum
	rules  []uncertain // by variable: the slopes that come on top of its stand
	values []fraction.Q
	// leanings say which way she would move each share: against the cost first, and then against each side that binds.
	leanings []map[int]float64
}

// side is one side of an uncertain row, and the row of the program that keeps it.
type side struct {
	uncertain
	sign float64
	row  int
}

// Request says which policy is wanted.
type Request struct {
	Cutoff fraction.Limit // the most that it may cost
	// Static makes no decision depend on her moves.
	Static bool
	// Effort is the work for the search of its integers.
	Effort meter.Work
}

// Affine returns the best policy after the past that it finds. The game may not
// strand her. It returns nil where the program would be too large or not linear.
func Affine(g *bilinear.Game, m *meter.Meter, past []fraction.Q, r Request) (*Policy, error) {
	p := &Policy{dualizer: dualizer{program.New(m), g, past}, stands: g.Stands(past), rules: make([]uncertain, len(g.Variables))}
	defer p.program.Close()
	// No later step checks the guarantee, and a row that is missed by rounding may have any price.
	p.program.Exact, p.program.Near, p.program.Deadline = true, true, m.Work+r.Effort
	if !p.layRules(r.Static) {
		return nil, nil
	}
	var sides []side
	// It gets no slack: the game allows none where some other reply, perhaps a dear one, is exact.
	require := func(u uncertain, r simplex.Range) {
		rows := p.require(u, r, false)
		sides = append(sides, side{u, -1, rows[0]}, side{u, 1, rows[1]})
	}
	for v := len(past); v < len(g.Variables) && !m.Halt.Raised(); v++ {
		if p.rules[v].slopes != nil {
			require(p.under(bilinear.Of(v)), g.Variables[v].Box)
		}
	}
	for i := 0; i < len(g.Rows) && !m.Halt.Raised(); i++ {
		if row := &g.Rows[i]; row.Last >= g.Next(past) {
			require(p.under(row.Form), row.Range)
		}
	}
	cost, shareRows := p.under(g.Cost), map[int]int{}
	most, _ := p.extremes(cost, true, false, shareRows)
	p.program.SetObjective(most)
	point, err := p.program.MinimizeWithin(r.Cutoff)
	if err = cmp.Or(err, m.Halt.Err()); err != nil || point == nil || point.Ray != nil {
		return nil, err
	}
	p.Cost, p.values = point.Cost, point.Values
	if !g.Grid.IsZero() { // no play costs anything between two points of the grid
		p.Cost = g.Cost.Constant.Plus(program.Floor(p.Cost.Minus(g.Cost.Constant).Over(g.Grid)).Times(g.Grid))
	}
	p.noteLeanings(cost, shareRows, sides)
	return p, nil
}

// layRules gives your variables their columns, and reports whether a policy is to be had.
func (p *Policy) layRules(allStatic bool) bool {
	g, first := p.game, len(p.past)
	static, uses := make([]bool, len(g.Variables)), make([]int, len(g.Variables))
	forms := []bilinear.Form{g.Cost}
	for i := range g.Rows {
		forms = append(forms, g.Rows[i].Form)
	}
	for _, f := range forms {
		for _, t := range f.Terms {
			if uses[t.Last]++; t.First < first {
				continue
			}
			if !g.IsYours(t.First) && !g.IsYours(t.Last) {
				return false
			}
			static[t.First], static[t.Last] = true, true
		}
	}
	var seen []int
	size := 0
	for v := first; v < len(g.Variables) && size <= mostSlopes; v++ {
		switch {
		case !g.IsYours(v):
			seen = append(seen, v)
		case allStatic || static[v] || !g.IsReal(v) || len(seen) == 0:
			g.Open(p.program, p.stands, v, v+1)
		default:
			p.stands[v] = program.Of(p.program.AddColumn(program.Column{Range: g.Variables[v].Box}))
			for _, hers := range seen {
				p.rules[v].addSlope(hers, one, program.Of(p.program.AddColumn(program.Column{})))
			}
			size += len(seen) * (4 + uses[v])
		}
	}
	return size <= mostSlopes
}

// under returns a form as the policy makes it.
func (p *Policy) under(f bilinear.Form) uncertain {
	u := p.uncertainIn(f, p.stands, len(p.past))
	for _, t := range f.Terms {
		for hers, slope := range p.rules[t.Last].slopes {
			if t.First == bilinear.Alone {
				u.addSlope(hers, t.Coef, slope)
			} else {
				u.addSlope(hers, t.Coef.Times(p.past[t.First]), slope)
			}
		}
	}
	return u
}

func (p *Policy) noteLeanings(cost uncertain, shareRows map[int]int, sides []side) {
	multipliers := p.program.Multipliers()
	lean := func(u uncertain, sign float64) map[int]float64 {
		leaning := map[int]float64{}
		for v, slope := range u.slopes {
			leaning[v] = sign * slope.At(p.values).Float()
		}
		return leaning
	}
	// The policy often makes the cost flat in a share. The dual then still tells which end it guards against.
	first := lean(cost, 1)
	for v, row := range shareRows {
		first[v] = multipliers[row] - 0.5
	}
	p.leanings = append(p.leanings, first)
	for _, s := range sides {
		if s.row >= 0 && math.Abs(multipliers[s.row]) > 1e-9 && len(s.slopes) > 0 {
			p.leanings = append(p.leanings, lean(s.uncertain, s.sign))
		}
	}
}

// Move returns a start of a play, continued by your next block.
func (p *Policy) Move(past []fraction.Q) []fraction.Q {
	g := p.game
	play := bilinear.Read(past, p.stands, g.Blocks[g.Next(past)].End, p.values)
	for v := len(past); v < len(play); v++ {
		for hers, slope := range p.rules[v].slopes {
			if width := p.width(hers); !width.IsZero() {
				play[v] = play[v].Plus(slope.At(p.values).Times(play[hers].Minus(g.Variables[hers].Box.Lower.Q)).Over(width))
			}
		}
		play[v] = g.Variables[v].Box.Clamp(play[v])
	}
	return play
}

// Trials is the number of scenarios that the policy suggests.
func (p *Policy) Trials() int { return len(p.leanings) }

// Trial returns one of them as a tree. The first is the worst for the cost, and the others follow it where they can.
func (p *Policy) Trial(m *meter.Meter, n int) (*Turn, error) {
	g, trial, stands := p.game, program.New(m), p.game.Stands(p.past)
	defer trial.Close()
	trial.Exact = true
	var objective program.Sum
	for v := len(p.past); v < len(g.Variables); v++ {
		if g.IsYours(v) {
			stands[v] = program.Number(p.stands[v].At(p.values))
			continue
		}
		g.Open(trial, stands, v, v+1)
		weight := math.Round(p.leanings[n][v]*1e6)*1e3 + min(max(math.Round(p.leanings[0][v]*1e3), -999), 999)
		if width := p.width(v); !width.IsZero() {
			objective.Add(fraction.Of(-weight).Over(width), stands[v])
		}
	}
	for _, row := range slices.DeleteFunc(slices.Clone(g.HerRows), func(r bilinear.Row) bool { return r.Last < g.Next(p.past) }) {
		trial.Require(row.Over(trial, stands), row.Range)
	}
	trial.SetObjective(objective)
	point, err := trial.Minimize()
	if point == nil {
		return nil, err
	}
	return Path(g, g.Next(p.past), bilinear.Read(p.past, stands, len(stands), point.Values)), nil
}
