package polytope

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/qipsolve/qipsolve/internal/number/fraction"
	"github.com/qipsolve/qipsolve/internal/number/simplex"
	"github.com/qipsolve/qipsolve/solver/internal/continuous/continuoustest"
	"github.com/qipsolve/qipsolve/solver/internal/continuous/program"
)

// draw returns a polytope that holds 0. Most have unit coefficients, and so are degenerate.
func draw(seed uint64) *Polytope {
	random, p := rand.New(rand.NewPCG(seed, 0)), &Polytope{}
	for range 2 + random.IntN(3) {
		p.Box = append(p.Box, program.Between(fraction.Whole(-random.Int64N(2)), fraction.Whole(random.Int64N(3))))
	}
	coefs := [][]int64{{0, 1, 1}, {0, 1, -1}, {0, 1, 2, -3}}[seed%3]
	for range 1 + random.IntN(3) {
		row := simplex.Row{Range: program.AtMost(fraction.Of(float64(random.IntN(4)) + []float64{0, 0, 0.5, 0.3}[random.IntN(4)]))}
		if random.IntN(6) == 0 {
			row.Range = program.Exactly(fraction.Q{})
		}
		for j := range p.Box {
			if a := coefs[random.IntN(len(coefs))]; a != 0 {
				row.Terms = append(row.Terms, simplex.Term{Index: j, Coef: fraction.Whole(a)})
			}
		}
		if len(row.Terms) > 0 {
			p.Rows = append(p.Rows, Row{Row: row})
		}
	}
	return p
}

// corners finds the vertices by solving for each set of as many faces as there are coordinates.
func corners(p *Polytope) map[string][]fraction.Q {
	n, found := len(p.Box), map[string][]fraction.Q{}
	var rows []simplex.Row
	for j, box := range p.Box {
		rows = append(rows, simplex.Row{Range: box, Terms: []simplex.Term{{Index: j, Coef: one}}})
	}
	for _, row := range p.Rows {
		rows = append(rows, row.Row)
	}
	var choose func(from int, faces [][]fraction.Q)
	choose = func(from int, faces [][]fraction.Q) {
		if len(faces) == n {
			x := intersection(faces)
			if x != nil && !slices.ContainsFunc(rows, func(r simplex.Row) bool { return r.Outside(simplex.Dot(r.Terms, x)) != 0 }) {
				found[fmt.Sprint(x)] = x
			}
			return
		}
		for i := from; i < len(rows); i++ {
			for _, side := range []fraction.Limit{rows[i].Lower, rows[i].Upper} {
				face := append(make([]fraction.Q, n), side.Q)
				for _, t := range rows[i].Terms {
					face[t.Index] = t.Coef
				}
				if side.Finite {
					choose(i+1, append(faces, face))
				}
			}
		}
	}
	choose(0, nil)
	return found
}

func intersection(faces [][]fraction.Q) (x []fraction.Q) {
	var matrix [][]fraction.Q
	for _, face := range faces {
		matrix = append(matrix, slices.Clone(face))
	}
	for j := range matrix {
		i := slices.IndexFunc(matrix[j:], func(row []fraction.Q) bool { return !row[j].IsZero() })
		if i < 0 {
			return nil
		}
		matrix[j], matrix[j+i] = matrix[j+i], matrix[j]
		Pivot(matrix, j, j)
	}
	for _, row := range matrix {
		x = append(x, row[len(matrix)])
	}
	return x
}

func TestTheWalkMeetsEachVertexOnce(t *testing.T) {
	for seed := range uint64(300) {
		p := draw(seed)
		var got []string
		for vertex, err := range p.Vertices(continuoustest.Meter(false)) {
			if err != nil {
				t.Fatal(err)
			}
			got = append(got, fmt.Sprint(vertex))
		}
		slices.Sort(got)
		if want := slices.Sorted(maps.Keys(corners(p))); !slices.Equal(got, want) {
			t.Errorf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func (a Axis) holds(x fraction.Q) (holds, withRest bool) {
	isStep := func(x fraction.Q) bool {
		return x.IsZero() || a.Steps > 0 && program.IsWhole(x.Over(a.Step)) && x.Sign() > 0 && x.Over(a.Step).Float() <= float64(a.Steps)
	}
	if x = x.Minus(a.Origin); a.Follows != nil || isStep(x) {
		return true, false
	}
	return isStep(x.Minus(a.Rest)), true
}

// isOn reports whether a point has the values of some axes, and satisfies their equations.
func isOn(axes []Axis, point []fraction.Q) bool {
	for j, axis := range axes {
		if holds, _ := axis.holds(point[j]); !holds || axis.Follows != nil && axis.Follows.Outside(simplex.Dot(axis.Follows.Terms, point)) != 0 {
			return false
		}
	}
	return true
}

func TestEveryVertexIsOnTheLatticeOfABasis(t *testing.T) {
	shared := 0
	for seed := range uint64(900) {
		p := draw(seed)
		bases := p.Bases(1000)
		if bases == nil {
			if p.Lattice() == nil {
				t.Errorf("seed %d has neither bases nor a lattice", seed)
			}
			continue
		}
		if shared++; p.Bases(len(bases)-1) != nil {
			t.Errorf("seed %d: the limit of %d bases is not kept", seed, len(bases)-1)
		}
		for _, vertex := range corners(p) {
			if !slices.ContainsFunc(bases, func(axes []Axis) bool { return isOn(axes, vertex) }) {
				t.Fatalf("seed %d: the vertex %v is on none of %+v", seed, vertex, bases)
			}
		}
	}
	if shared < 150 {
		t.Errorf("only %d polytopes have bases", shared)
	}
}

func TestALatticeHoldsEveryVertex(t *testing.T) {
	lattices, fractional, integral := 0, 0, 0
	for seed := range uint64(600) {
		p := draw(seed)
		axes := p.Lattice()
		if axes == nil {
			continue
		}
		if lattices++; p.Integral() {
			integral++
		}
		for _, vertex := range corners(p) {
			rests := map[int]int{}
			for j, x := range vertex {
				holds, withRest := axes[j].holds(x)
				if withRest {
					rests[axes[j].Part]++
					fractional++
				}
				if !holds || rests[axes[j].Part] > 1 || p.Integral() && !program.IsWhole(x) {
					t.Fatalf("seed %d: the vertex %v is not on %+v", seed, vertex, axes)
				}
			}
		}
	}
	if lattices < 150 || fractional < 20 || integral < 50 {
		t.Errorf("only %d lattices, %d of them integral, and %d rests", lattices, integral, fractional)
	}
}
