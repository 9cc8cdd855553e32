package polytope

import (
	"fmt"
	"slices"

	"github.com/qipsolve/qipsolve/internal/number/fraction"
	"github.com/qipsolve/qipsolve/internal/number/simplex"
	"github.com/qipsolve/qipsolve/solver/internal/continuous/program"
)

// At a vertex some rows bind, as many coordinates follow from them, and every other
// coordinate is at an end of its range. So each choice of those rows and coordinates, a
// basis, has a lattice of bits. Few rows have few bases: a weighted budget over n has n + 1.

// mostEntries limits the numbers that the search for bases may compute.
const mostEntries = 500_000

// Bases returns lattices that together hold all vertices. It returns nil if that takes
// more than so many, or if the polytope has a Lattice that is no denser than these would be.
// The rows, and the box of a coordinate that follows, still tell which points count.
func (p *Polytope) Bases(most int) [][]Axis {
	axes, others := p.lattices(true)
	if len(others) == 0 {
		return nil
	}
	b := &baser{axes: axes, known: map[string]bool{}, most: most}
	for _, part := range others {
		for _, j := range part.coordinates {
			width := p.Box[j].Upper.Minus(p.Box[j].Lower.Q)
			axes[j] = Axis{Origin: p.Box[j].Lower.Q, Step: width, Steps: int64(width.Sign())}
		}
		for _, row := range part.Rows {
			if b.entries += len(axes); !row.Shift.IsZero() || b.entries > mostEntries {
				return nil
			}
			line := make([]fraction.Q, len(axes)+1)
			for _, t := range row.Terms {
				line[part.coordinates[t.Index]] = t.Coef
			}
			b.lines, b.ranges = append(b.lines, line), append(b.ranges, row.Range)
		}
	}
	if !b.from(0, nil, nil, "") {
		return nil
	}
	return b.found
}

// baser lists the bases of some rows.
type baser struct {
	axes          []Axis
	lines         [][]fraction.Q // the coefficients of each row, and a place for minus its side
	ranges        []simplex.Range
	known         map[string]bool
	found         [][]Axis
	most, entries int
}

// from decides of each row from one on whether it binds, and reports whether the limits are kept.
// The equations of those that bind so far have been solved for their pivots, and sides names them.
func (b *baser) from(row int, equations [][]fraction.Q, pivots []int, sides string) bool {
	if row == len(b.lines) {
		b.add(equations, pivots, sides)
		return len(b.found) <= b.most
	}
	r := b.ranges[row]
	isEquation, independent := !isInequality(r), false
	for _, side := range [...]int{1, -1} {
		if !r.End(side).Finite || isEquation && side < 0 {
			continue
		}
		matrix := append(cloned(equations), slices.Clone(b.lines[row]))
		last := matrix[len(equations)]
		last[len(b.axes)] = r.End(side).Negated()
		for i, j := range pivots {
			Pivot(matrix, i, j)
		}
		for j := range b.axes {
			if last[j].IsZero() || b.axes[j].Steps == 0 {
				continue
			}
			next := cloned(matrix)
			Pivot(next, len(equations), j)
			independent, b.entries = true, b.entries+len(next)*len(last)
			if b.entries > mostEntries || !b.from(row+1, next, append(slices.Clip(pivots), j), fmt.Sprint(sides, row, side, " ")) {
				return false
			}
		}
	}
	// An equation binds everywhere, so it can join the rows before it unless they imply it.
	return isEquation && independent || b.from(row+1, equations, pivots, sides)
}

func isInequality(r simplex.Range) bool {
	return !program.Bounded(r) || r.Lower.Compare(r.Upper.Q) != 0
}

func cloned(matrix [][]fraction.Q) [][]fraction.Q {
	rows := make([][]fraction.Q, len(matrix))
	for i, line := range matrix {
		rows[i] = slices.Clone(line)
	}
	return rows
}

func (b *baser) add(equations [][]fraction.Q, pivots []int, sides string) {
	key := fmt.Sprint(sides, slices.Sorted(slices.Values(pivots)))
	if b.known[key] {
		return
	}
	axes := slices.Clone(b.axes)
	for i, line := range equations {
		follows := &Row{Row: simplex.Row{Range: program.Exactly(line[len(axes)].Negated())}}
		for j, a := range line[:len(axes)] {
			if !a.IsZero() {
				follows.Terms = append(follows.Terms, simplex.Term{Index: j, Coef: a})
			}
		}
		axes[pivots[i]] = Axis{Follows: follows}
	}
	b.known[key], b.found = true, append(b.found, axes)
}
