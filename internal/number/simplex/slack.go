package simplex

import (
	"slices"

	"github.com/qipsolve/qipsolve/internal/number/fraction"
)

// SolveWithSlack is Solve where the rows have a solution. Otherwise each may be
// violated by up to slack: the point is then the best of those whose violations
// have the least sum, and used is true. After Infeasible, Value is what the
// Farkas ray has to spare once every side has yielded by the slack.
func SolveWithSlack(p *Problem, start Start, slack fraction.Q, stop func() bool) (s *Solution, used bool, err error) {
	return SolveWithSlackIn(p, start, slack, func(int) bool { return true }, stop)
}

// SolveWithSlackIn is SolveWithSlack where only the soft rows may be violated.
func SolveWithSlackIn(p *Problem, start Start, slack fraction.Q, soft func(row int) bool, stop func() bool) (s *Solution, used bool, err error) {
	if s, err = Solve(p, start, stop); err != nil || s.Status != Infeasible {
		return s, false, err
	}
	for i, y := range s.Duals {
		if soft(i) {
			s.Value = s.Value.Minus(slack.Times(y.Size()))
		}
	}
	if s.Value.Sign() > 0 {
		return s, false, nil
	}
	elastic, total := p.elastic(slack, soft)
	if s, err = Solve(elastic, s.Basis, stop); err != nil {
		return nil, false, err
	}
	n, rows := len(p.Columns), len(p.Rows)
	if s.Status == Optimal {
		clearCosts(elastic.Columns)
		copy(elastic.Columns, p.Columns)
		elastic.Rows = append(elastic.Rows, Row{Range{Upper: fraction.At(s.Value)}, total})
		if s, err = Solve(elastic, s.Basis, stop); err != nil {
			return nil, false, err
		}
	}
	s.Point, s.Ray, s.Duals = s.Point[:min(n, len(s.Point))], s.Ray[:min(n, len(s.Ray))], s.Duals[:min(rows, len(s.Duals))]
	s.Basis = Start{s.Basis.Columns[:n], s.Basis.Rows[:rows]}
	return s, s.Status != Infeasible, nil
}

// elastic returns the problem of the least sum of violations, and the terms of that sum.
func (p *Problem) elastic(slack fraction.Q, soft func(row int) bool) (*Problem, []Term) {
	elastic := &Problem{slices.Clone(p.Columns), slices.Clone(p.Rows)}
	clearCosts(elastic.Columns)
	var total []Term
	for i := range elastic.Rows {
		row := &elastic.Rows[i]
		for _, side := range [...]int{-1, 1} {
			if row.End(side).Finite && soft(i) {
				j := elastic.AddColumn(fraction.Whole(1), Range{fraction.At(fraction.Q{}), fraction.At(slack)})
				row.Terms = append(slices.Clip(row.Terms), Term{j, fraction.Whole(int64(-side))})
				total = append(total, Term{j, fraction.Whole(1)})
			}
		}
	}
	return elastic, total
}

func clearCosts(columns []Column) {
	for j := range columns {
		columns[j].Cost = fraction.Q{}
	}
}
