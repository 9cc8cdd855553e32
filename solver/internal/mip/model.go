package mip

import (
	"math"

	"github.com/qipsolve/qipsolve/lpiface"
)

const (
	// ulp bounds the relative error of one operation, with room for that of its input.
	ulp = 2.3e-16
	// exactBelow is the size up to which sums of whole numbers have no error.
	exactBelow = 1 << 52
	// wholeTolerance is how far from a whole number a value of the LP counts as one.
	wholeTolerance = 1e-6
)

var infinity = math.Inf(1)

// row is a row of the caller's or a cut. The LP sees its sides as they are, which
// keeps its numbers clean, and every proof allows for the slack.
type row struct {
	lpiface.Row
	slack float64
	whole bool    // its numbers and columns are whole, and it has no slack
	norm  float64 // of its coefficients

	given      lpiface.Row // as the caller has it; empty for a cut
	givenSlack float64
	number     int32 // among the caller's
	cut        bool
	redundant  bool // the bounds of the LP imply it
	altered    bool // it is no longer as given
	resting    bool // it is listed as outside the LP
	queued     bool // for propagation

	at      int32 // its place in the LP, or outside
	age     int32 // solves since it was last of use
	recalls int32 // how often it has had to come back
}

const outside = -1

// entry is a coefficient of a column, by its row and its place there.
type entry struct {
	row *row
	at  int32
}

func (e entry) value() float64 { return e.row.Value[e.at] }

// model is the program as given, by rows and by columns.
type model struct {
	columns  []Column
	integers []int32 // the columns that are not continuous
	rows     []*row
	entries  [][]entry // by column
	nonzeros int
}

func (m *model) isWhole(j int32) bool { return m.columns[j].Kind != Continuous }

func (m *model) addColumn(c Column) int32 {
	j := int32(len(m.columns))
	m.columns, m.entries = append(m.columns, c), append(m.entries, nil)
	if c.Kind != Continuous {
		m.integers = append(m.integers, j)
	}
	return j
}

func (m *model) addRow(given lpiface.Row, slack float64) *row {
	n := 0
	for k, a := range given.Value {
		if a != 0 {
			given.Index[n], given.Value[n] = given.Index[k], a
			n++
		}
	}
	given.Index, given.Value = given.Index[:n], given.Value[:n]
	r := &row{Row: given, slack: slack, given: given, givenSlack: slack, number: int32(len(m.rows)), at: outside}
	m.classify(r)
	for k, j := range r.Index {
		m.entries[j] = append(m.entries[j], entry{r, int32(k)})
	}
	m.rows = append(m.rows, r)
	m.nonzeros += n
	return r
}

// classify sets what follows from the numbers of a row.
func (m *model) classify(r *row) {
	isSide := func(x float64) bool { return math.IsInf(x, 0) || isExact(x) }
	r.whole, r.norm = r.slack == 0 && isSide(r.Lower) && isSide(r.Upper), 0
	for k, a := range r.Value {
		r.whole = r.whole && isExact(a) && m.isWhole(r.Index[k])
		r.norm += a * a
	}
	r.norm = math.Sqrt(r.norm)
}

func isExact(x float64) bool { return x == math.Floor(x) && math.Abs(x) < exactBelow }

// doubt bounds the rounding in a sum over the row whose terms have a total size.
func (r *row) doubt(size float64) float64 {
	if r.whole && size < exactBelow {
		return 0
	}
	return float64(len(r.Index)+8) * ulp * size
}

// side returns b of the row read as sign·a·x <= b.
func (r *row) side(sign float64) float64 {
	if sign > 0 {
		return r.Upper
	}
	return -r.Lower
}

func (r *row) activity(point []float64) float64 {
	sum, values := 0.0, r.Value[:len(r.Index)]
	for k, j := range r.Index {
		sum += values[k] * point[j]
	}
	return sum
}

// violation is how far a point lies beyond a side, or minus its distance from the nearer.
func (r *row) violation(point []float64) float64 {
	sum := r.activity(point)
	return max(r.Lower-sum, sum-r.Upper)
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// fraction is the distance of x from the nearest whole number.
func fraction(x float64) float64 { return math.Abs(x - math.RoundToEven(x)) }

var signs = [...]float64{1, -1}
