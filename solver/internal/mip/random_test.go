package mip

import (
	"flag"
	"math"
	"math/big"
	"math/rand/v2"
	"sync/atomic"
	"testing"

	"github.com/qipsolve/qipsolve/lpiface"
	"github.com/qipsolve/qipsolve/purego"
	"github.com/qipsolve/qipsolve/solver/internal/meter"
	"github.com/qipsolve/qipsolve/solver/internal/technique"
)

var programs = flag.Int("programs", 400, "random programs in each test")

func newMeter(backend lpiface.Backend, stress bool) *meter.Meter {
	return &meter.Meter{Settings: meter.Settings{
		On: technique.Defaults(), Backend: backend, Fallback: lpiface.Backend{New: purego.New}, Halt: meter.NewHalt(), Stress: stress,
	}}
}

func twoIdle() *atomic.Int32 {
	var idle atomic.Int32
	idle.Store(2)
	return &idle
}

// onEachProgram runs a check for each seed on each backend.
func onEachProgram(t *testing.T, check func(t *testing.T, seed int, m *meter.Meter)) {
	for _, backend := range lpiface.Backends() {
		t.Run(backend.Name, func(t *testing.T) {
			for seed := range *programs {
				m := newMeter(backend, seed%2 == 0)
				if seed%4 == 0 {
					m.Idle = twoIdle()
				}
				check(t, seed, m)
			}
		})
	}
}

// program is made around a point that satisfies its rows, many of them tightly.
// All sums over it are exact in a float64.
type program struct {
	columns []Column
	rows    []lpiface.Row
	planted []float64
}

// coefficient draws a small, a huge, a nearly tied or a mixed number.
func coefficient(random *rand.Rand, style int) float64 {
	x := float64(1 + random.IntN(19))
	switch {
	case style == 1:
		x = float64(1 + random.Int64N(1e12))
	case style == 2:
		x += 1e9 * float64(1+random.IntN(3))
	case style == 3 && random.IntN(4) == 0:
		x *= 1e7
	}
	if random.IntN(4) == 0 {
		return -x
	}
	return x
}

func randomProgram(seed, wholes, reals int) *program {
	random, p := rand.New(rand.NewPCG(uint64(seed), 1)), &program{}
	gains, style := random.IntN(4), random.IntN(6)
	for j := range wholes + reals {
		c := Column{Kind: Whole, Gain: coefficient(random, gains), Upper: 1}
		if j%4 == 3 || j >= wholes {
			c.Lower = float64(random.IntN(3) - 1)
			c.Upper = c.Lower + float64(2+random.IntN(3))
		}
		value := c.Lower + float64(random.IntN(int(c.Upper-c.Lower)+1))
		if j >= wholes {
			c.Kind, value = Continuous, min(value+float64(random.IntN(4))/4, c.Upper)
			if random.IntN(3) == 0 {
				c.Upper, c.Gain = infinity, -math.Abs(c.Gain)
			}
		}
		p.columns, p.planted = append(p.columns, c), append(p.planted, value)
	}
	for range 2 + random.IntN(4+reals) {
		r, unit, density := lpiface.Row{Lower: -infinity}, 1.0, 2+random.IntN(len(p.columns))
		if random.IntN(6) == 0 {
			unit = math.Ldexp(1, -random.IntN(30))
		}
		for _, j := range random.Perm(len(p.columns))[:min(density, len(p.columns))] {
			r.Index, r.Value = append(r.Index, int32(j)), append(r.Value, unit*coefficient(random, style))
		}
		switch r.Upper = sumAt(r, p.planted); random.IntN(8) {
		case 0:
			r.Lower = r.Upper
		case 1:
			r.Lower, r.Upper = r.Upper, infinity
		case 2, 3, 4:
			r.Upper += math.Abs(r.Value[0])
		}
		p.rows = append(p.rows, r)
	}
	return p
}

func sumAt(r lpiface.Row, point []float64) float64 { return (&row{Row: r}).activity(point) }

func (p *program) gain(point []float64) (sum float64) {
	for j, c := range p.columns {
		sum += c.Gain * point[j]
	}
	return sum
}

// broken returns the first row that a point violates, or nil.
func (p *program) broken(point []float64) *lpiface.Row {
	for i, r := range p.rows {
		if sum := sumAt(r, point); sum < r.Lower || sum > r.Upper {
			return &p.rows[i]
		}
	}
	return nil
}

// points lists the solutions of a program without continuous columns.
func (p *program) points() (all [][]float64) {
	point := make([]float64, len(p.columns))
	var fill func(j int)
	fill = func(j int) {
		if j < len(point) {
			for point[j] = p.columns[j].Lower; point[j] <= p.columns[j].Upper; point[j]++ {
				fill(j + 1)
			}
		} else if p.broken(point) == nil {
			all = append(all, append([]float64(nil), point...))
		}
	}
	fill(0)
	return all
}

func (p *program) tree(m *meter.Meter, rows int) *Tree {
	t := New(m)
	for _, c := range p.columns {
		t.AddColumn(c)
	}
	for _, r := range p.rows[:rows] {
		t.AddRow(r, 0)
	}
	return t
}

// excludes reports, in rationals, whether a derived row with its slack cuts off a point.
func (r *row) excludes(point []float64) bool {
	exact := func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }
	sum := new(big.Rat)
	for k, j := range r.Index {
		term := exact(r.Value[k])
		sum.Add(sum, term.Mul(term, exact(point[j])))
	}
	return finite(r.Upper) && new(big.Rat).Sub(sum, exact(r.slack)).Cmp(exact(r.Upper)) > 0 ||
		finite(r.Lower) && new(big.Rat).Add(sum, exact(r.slack)).Cmp(exact(r.Lower)) < 0
}
