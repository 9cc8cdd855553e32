package program

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/qipsolve/qipsolve/internal/number/fraction"
	"github.com/qipsolve/qipsolve/internal/number/simplex"
	"github.com/qipsolve/qipsolve/solver/internal/continuous/continuoustest"
	"github.com/qipsolve/qipsolve/solver/internal/meter"
)

func whole(n int) fraction.Q { return fraction.Whole(int64(n)) }

func minimize(t *testing.T, p *Program) *Point {
	t.Helper()
	point, err := p.Minimize()
	if err != nil {
		t.Fatal(err)
	}
	return point
}

// Three integers from -2 to 3, with products in the cost and a row that counts only unless another is violated.
func TestProductsAndGuardsAgreeWithEnumeration(t *testing.T) {
	for seed := range uint64(150) {
		random, p := rand.New(rand.NewPCG(seed, 0)), New(continuoustest.Meter(seed%2 == 0))
		p.Sharp = true
		for range 3 {
			p.AddColumn(Column{Between(whole(-2), whole(3)), true})
		}
		draw := func() Sum {
			s := Number(whole(random.IntN(7) - 3))
			for j := range 3 {
				s.Add(whole(random.IntN(9)-4), Of(j))
			}
			return s
		}
		a, b, excuse, row := draw(), draw(), draw(), draw()
		p.SetObjective(p.Product(a, b))
		if guard, possible := p.Unless(Guard{}, []Sum{excuse}); possible {
			p.AddRow(Row{Sum: row, Range: AtLeast(whole(4)), Guard: guard})
		}
		var best fraction.Limit
		for n := range 6 * 6 * 6 {
			x := []fraction.Q{whole(n%6 - 2), whole(n/6%6 - 2), whole(n/36 - 2)}
			allowed := excuse.At(x).Sign() > 0 || row.At(x).Compare(whole(4)) >= 0
			if cost := a.At(x).Times(b.At(x)); allowed && (!best.Finite || cost.Compare(best.Q) < 0) {
				best = fraction.At(cost)
			}
		}
		if point := minimize(t, p); (point != nil) != best.Finite || point != nil && point.Cost.Compare(best.Q) != 0 {
			t.Errorf("seed %d: got %v, want %v", seed, point, best)
		}
		p.Close()
	}
}

func TestAProductNeedsNoBoundOnItsContinuousFactor(t *testing.T) {
	p := New(continuoustest.Meter(false))
	defer p.Close()
	n, x := Of(p.AddColumn(Column{Between(whole(0), whole(5)), true})), Of(p.AddColumn(Column{}))
	p.Require(p.Product(n, x), AtLeast(fraction.Of(6e15)))
	p.Require(x, AtLeast(fraction.Q{}))
	p.SetObjective(x.Plus(fraction.Of(7e14), n))
	if point := minimize(t, p); point == nil || point.Cost.Compare(fraction.Of(4.1e15)) != 0 {
		t.Errorf("got %v, want three times 2e15", point)
	}
}

func TestOnlyASoftRowUsesTheSlack(t *testing.T) {
	for _, c := range []struct {
		miss           float64
		soft, feasible bool
	}{{5e-8, true, true}, {5e-8, false, false}, {2e-6, true, false}} {
		for _, stress := range []bool{false, true} {
			p := New(continuoustest.Meter(stress))
			x := Of(p.AddColumn(Column{Range: Between(fraction.Q{}, one)}))
			p.AddRow(Row{Sum: x, Range: AtLeast(one.Plus(fraction.Of(c.miss))), Soft: c.soft})
			if point := minimize(t, p); (point != nil) != c.feasible {
				t.Errorf("%+v: got %v", c, point)
			}
			p.Close()
		}
	}
}

func TestAnExactPointIsNotRounded(t *testing.T) {
	for _, near := range []bool{false, true} {
		p := New(continuoustest.Meter(true))
		p.Exact, p.Near = true, near
		x := Of(p.AddColumn(Column{}))
		p.Require(x.Times(whole(3)), AtLeast(one))
		p.SetObjective(x)
		if point := minimize(t, p); point.Cost.Compare(one.Over(whole(3))) != 0 {
			t.Errorf("got %v, want a third", point.Cost)
		}
		p.Close()
	}
}

func TestNegativeFindsTheSmallestGain(t *testing.T) {
	for _, gain := range []float64{0, 1e-30} {
		p := New(continuoustest.Meter(true))
		p.Exact = true
		bit, x := Of(p.AddBinary()), Of(p.AddColumn(Column{}))
		p.Require(x.Plus(fraction.Of(gain), bit), AtLeast(fraction.Q{}))
		p.SetObjective(x)
		if point, err := p.Negative(); err != nil || (point != nil) != (gain > 0) {
			t.Errorf("with a gain of %v: %v, %v", gain, point, err)
		}
		p.Close()
	}
}

func TestAnEndlessFallComesWithARay(t *testing.T) {
	p := New(continuoustest.Meter(true))
	defer p.Close()
	x, y := Of(p.AddColumn(Column{})), Of(p.AddColumn(Column{}))
	p.Require(x.Minus(y), Exactly(one))
	p.SetObjective(x)
	if ray := minimize(t, p).Ray; ray == nil || ray[0].Sign() >= 0 || ray[0].Compare(ray[1]) != 0 {
		t.Errorf("got the ray %v", ray)
	}
}

func TestTheLimitsEndASearch(t *testing.T) {
	for _, limit := range []func(*meter.Meter){func(m *meter.Meter) { m.Halt.Raise() }, func(m *meter.Meter) { m.Memory = 1 }} {
		m := continuoustest.Meter(false)
		limit(m)
		p := New(m)
		p.SetObjective(Of(p.AddBinary()))
		if point, err := p.Minimize(); point != nil || !errors.Is(err, meter.ErrHalted) {
			t.Errorf("got %v, %v", point, err)
		}
		p.Close()
	}
}

func TestPositiveStartsAtTheFirstValueAboveZero(t *testing.T) {
	s := Sum{fraction.Of(-0.5), []simplex.Term{{Index: 0, Coef: fraction.Of(0.4)}, {Index: 1, Coef: fraction.Of(0.6)}}}
	if got := Positive(s).Lower; got.Compare(fraction.Of(0.1)) != 0 {
		t.Errorf("got %v, want 0.1", got)
	}
	if tidy := s.Minus(Of(0).Times(fraction.Of(0.4))).Tidy(); !slices.Equal(tidy.Terms, s.Terms[1:]) {
		t.Errorf("a term that cancels stays in %v", tidy)
	}
}

// The slack on the rows of the product would be worth 1 in the soft row.
func TestOnlyASoftRowHasTheSlack(t *testing.T) {
	for miss, counts := range map[float64]bool{5e-8: true, 0.5: false} {
		p := New(continuoustest.Meter(false))
		bit, x := Of(p.AddBinary()), Of(p.AddColumn(Column{Range: Between(whole(0), one)}))
		p.Require(bit, Exactly(whole(0)))
		p.AddRow(Row{Sum: p.Product(bit, x).Times(whole(1e7)), Range: AtLeast(fraction.Of(miss)), Soft: true})
		point, err := p.leaf.settle(p, make([]fraction.Q, len(p.Columns)))
		if err != nil || (point != nil) != counts {
			t.Errorf("a miss of %v gives %v, %v", miss, point, err)
		}
		p.Close()
	}
}
