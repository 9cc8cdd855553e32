package randomgame

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/qipsolve/qipsolve/internal/rules/shape"
	"github.com/qipsolve/qipsolve/internal/testkit/oracle"
	"github.com/qipsolve/qipsolve/solver/model"
)

// effort keeps the oracle to some milliseconds a game.
const effort = 600_000

// A layout gives the blocks in their order of play: E or A for the owner, then
// one letter a variable, i for an integer and c for a continuous one. A capital
// letter is a variable that may be left out. The families of Continuous follow
// the reasons for which a finite method is exact.
type continuousFamily struct {
	name    string
	layouts []string
	build   func(b *builder)
}

var continuousFamilies = []continuousFamily{
	{"integer", []string{"EiI AiI EiI", "AiI EiI Ai EI", "Eii AiI", "EiI AiI EIcC"}, (*builder).mixedGame},
	{"early", []string{"EcCI AiI EICC", "EcI Ai EiC Ai EIC", "AiI EcI AiI EIc", "EciI AiI", "Eci Aii EiI AI"}, (*builder).mixedGame},
	{"convex", []string{"EICC AcCI EcC", "EiIC AcCC", "EIc AcI EcC AcI EC", "AcCI Ec AIC Ec", "EiC Ai Eic AcC Ec", "Ec Ac Ec Ac Ec Ac EC"}, (*builder).mixedGame},
	{"concave", []string{"EIIC AcCI EiIIC", "AcCC EiiI", "Ac EiiI", "EI Ai EIC AcC EiIC"}, (*builder).concaveGame},
	{"price", []string{"EIC AcCI EiIcC", "EIcC AcCI EcC", "AcC EcCI", "EIC AcI Ec AcC EcC", "EC Ai Eic AcC Ec"}, (*builder).priceGame},
	{"covered", []string{"EIIC AcCI EiIIC", "AcC EiIcC", "EI Ai EIC AcC EiIC", "Ei Ac EiiCC"}, (*builder).mixedGame},
	{"cheapest", nil, (*builder).cheapest},
	{"setup", nil, (*builder).setUp},
}

// Continuous returns a tiny game with continuous moves or products; its Name
// starts with the family. Every fifth seed has large, tiny or nearly tied numbers,
// but no value that hinges on the slack of rows with continuous variables.
func Continuous(seed uint64) *model.Model {
	m, _ := ContinuousWithValue(seed)
	return m
}

// ContinuousWithValue also returns the oracle's value, which drawing the game has found.
func ContinuousWithValue(seed uint64) (*model.Model, oracle.Value) {
	return continuousFamilies[seed%uint64(len(continuousFamilies))].draw(seed, seed%5 == 4)
}

func (family continuousFamily) draw(seed uint64, strained bool) (*model.Model, oracle.Value) {
	random := rand.New(rand.NewPCG(seed, 4))
	for {
		b := newBuilder(random)
		b.Name = fmt.Sprint(family.name, "-", seed)
		b.Sense = pick(b, model.Minimize, model.Maximize)
		if family.layouts != nil {
			b.lay(pick(b, family.layouts...))
		}
		family.build(b)
		if b.chance(0.2) {
			b.Offset = b.amount(-40, 40) / 4
		}
		if strained {
			b.Name = fmt.Sprint(family.name, "-numeric-", seed)
			b.strain()
		}
		m := &b.Model
		if m.Validate() != nil || shape.Plain(m) {
			continue
		}
		// Finite games test the most, so most of the lost ones are drawn again.
		value, err := oracle.SolveWithin(m, effort)
		if err == nil && (value.Outcome != oracle.Infeasible || b.chance(0.25)) && (!strained || oracle.IsClearCut(m, value, 2*effort)) {
			return m, value
		}
	}
}

// named adds a variable after all others.
func (b *builder) named(owner model.Player, kind model.Kind, lower, upper float64) model.Var {
	planted := lower + math.Floor(b.Float64()*(upper-lower+1))
	v := b.add(int(owner), kind, lower, upper, min(planted, upper))
	b.Variables[v].Name = fmt.Sprint([2][2]string{{"x", "n"}, {"u", "y"}}[owner][kind], v)
	return v
}

func (b *builder) lay(layout string) {
	for block := range strings.FieldsSeq(layout) {
		owner := model.Player(strings.IndexByte("EA", block[0]))
		for _, letter := range some(b, []byte(block[1:]), len(block)) {
			switch lower := pick(b, 0, 0, 0, 0, -1, -2, 1.0); {
			case letter < 'a' && b.chance(0.45):
			case letter == 'i' || letter == 'I':
				b.named(owner, model.Integer, lower, lower+pick(b, 1, 1, 1, 2, 2, 3.0))
			case b.chance(0.03):
				b.named(owner, model.Continuous, lower, lower)
			default:
				b.named(owner, model.Continuous, lower, lower+pick(b, 1, 1, 2, 2.5, 3, 4, 6, 9))
			}
		}
	}
}

func isContinuous(v model.Variable) bool { return v.Kind == model.Continuous }

// attempt keeps a change only if the model stays valid. Drawing freely and
// letting Validate choose reaches the corners of what it accepts.
func (b *builder) attempt(change func()) {
	before := b.Model
	before.Variables, before.Rows = slices.Clone(b.Variables), slices.Clone(b.Rows)
	if change(); b.Validate() != nil {
		b.Model = before
	}
}

func (b *builder) mixedGame() { b.fill(b.coefficients(), func(model.Row) bool { return true }) }

// concaveGame lets her continuous variables reach the last block through the objective alone.
func (b *builder) concaveGame() {
	draw := b.coefficients()
	blocks := b.Blocks()
	last := blocks[len(blocks)-1].First
	b.crossProducts(model.Integer, draw)
	b.fill(draw, func(row model.Row) bool {
		held := variablesOf(row)
		return slices.Max(held) < last || !slices.ContainsFunc(held, func(v model.Var) bool { return isUniversal(b.Variables[v]) && isContinuous(b.Variables[v]) })
	})
}

func (b *builder) priceGame() {
	draw := b.coefficients()
	b.crossProducts(model.Continuous, draw)
	if b.chance(0.5) {
		b.crossProducts(model.Integer, draw)
	}
	b.fill(draw, func(model.Row) bool { return true })
}

// crossProducts multiplies her continuous variables with those of one kind in the last block.
func (b *builder) crossProducts(kind model.Kind, draw func() float64) {
	blocks := b.Blocks()
	hers, yours := blocks[len(blocks)-2], blocks[len(blocks)-1]
	for u := hers.First; u < hers.End; u++ {
		for v := yours.First; v < yours.End; v++ {
			if isContinuous(b.Variables[u]) && b.Variables[v].Kind == kind && b.chance(0.75) {
				b.Products = append(b.Products, u.Times(draw()).By(v))
				// A cost that turns its sign within her range makes the reply depend on her move.
				middle := (b.Variables[u].Lower + b.Variables[u].Upper) / 2
				b.count(term(tidy(-b.Products[len(b.Products)-1].Coef*middle), v))
			}
		}
	}
}

func variablesOf(row model.Row) []model.Var {
	var held []model.Var
	for _, t := range row.Terms {
		held = append(held, t.Var)
	}
	for _, p := range row.Products {
		held = append(held, p.Left, p.Right)
	}
	return held
}

// fill draws both systems and the objective over the variables that are there.
func (b *builder) fill(draw func() float64, allowed func(model.Row) bool) {
	all := b.variablesWhere(anyVariable)
	b.count(weighted(some(b, all, b.between(len(all)/2, len(all)+1)), draw)...)
	b.Objective = renumber(b.Objective, all)
	b.addHerRows(draw)
	withProducts := b.chance(0.6) || !slices.ContainsFunc(b.Variables, isContinuous)
	product := func() []model.Product {
		if pair := some(b, all, 2); withProducts && len(pair) == 2 {
			return []model.Product{pair[0].Times(draw()).By(pair[1])}
		}
		return nil
	}
	for range b.between(0, 4) {
		b.attempt(func() { b.Products = slices.Concat(b.Products, product()) })
	}
	for wanted, tries := b.between(1, 4), 0; len(b.Rows) < wanted && tries < 30; tries++ {
		row := model.Row{Terms: weighted(some(b, all, b.between(2, 4)), draw)}
		for range pick(b, 0, 0, 1, 1, 2) {
			row.Products = append(row.Products, product()...)
		}
		if allowed(row) {
			b.attempt(func() { b.require(b.withSides(row)) })
		}
	}
	for _, v := range b.variablesWhere(isContinuous) {
		if b.chance(0.15) {
			b.attempt(func() { b.Variables[v].Upper = infinity })
		}
		if b.chance(0.07) {
			b.attempt(func() { b.Variables[v].Lower = -infinity })
		}
	}
}

// withSides gives a row sides that hold at the planted point, and against a part of her other moves.
func (b *builder) withSides(row model.Row) model.Row {
	activity, swing := b.atPlant(row.Terms), 0.0
	reach := func(v model.Var) float64 {
		if x := b.Variables[v]; isUniversal(x) {
			return x.Upper - x.Lower
		}
		return 0
	}
	for _, t := range row.Terms {
		swing += math.Abs(t.Coef) * reach(t.Var)
	}
	for _, p := range row.Products {
		activity += p.Coef * b.plant[p.Left] * b.plant[p.Right]
		swing += math.Abs(p.Coef) * (reach(p.Left) + reach(p.Right))
	}
	room := math.Round(swing*pick(b, 0, 0.2, 0.4, 0.7)*2)/2 + pick(b, 0, 0, 0.5, 1, 2)
	row.Lower, row.Upper = tidy(activity-room), tidy(activity+room)
	switch b.between(0, 11) {
	case 0:
		row.Lower, row.Upper = tidy(activity), tidy(activity)
	case 1:
	case 2, 3, 4, 5, 6:
		row.Lower = -infinity
	default:
		row.Upper = infinity
	}
	return row
}

// addHerRows draws budgets and arbitrary rows, some of which hold integers of the
// other player and may leave her without a move.
func (b *builder) addHerRows(draw func() float64) {
	hers := b.variablesWhere(isUniversal)
	yours := b.variablesWhere(func(v model.Variable) bool { return isExistential(v) && isInteger(v) })
	dependent := b.chance(0.45)
	for wanted, tries := pick(b, 0, 1, 1, 2, 2, 3), 0; len(b.UniversalRows) < wanted && tries < 12; tries++ {
		row := model.Row{Terms: weighted(some(b, hers, b.between(1, 3)), draw), Lower: -infinity}
		if dependent {
			row.Terms = append(row.Terms, weighted(some(b, yours, b.between(0, 2)), draw)...)
		}
		if b.chance(0.6) {
			b.makeBudget(&row)
		} else if row.Upper = b.atPlant(row.Terms); b.chance(0.3) {
			row.Lower = tidy(row.Upper - pick(b, 0, 0, 1, 2.5))
		} else {
			row.Upper = tidy(row.Upper + pick(b, 0, 0.5, 1, 2))
		}
		b.attempt(func() { b.restrict(row) })
	}
}

// makeBudget turns a row into one that her lower bounds satisfy whatever her opponent does.
func (b *builder) makeBudget(row *model.Row) {
	floor, width := 0.0, 0.0
	for i, t := range row.Terms {
		v := b.Variables[t.Var]
		if isExistential(v) {
			floor += max(t.Coef*v.Lower, t.Coef*v.Upper)
			continue
		}
		row.Terms[i].Coef = math.Abs(t.Coef)
		floor, width = floor+math.Abs(t.Coef)*v.Lower, width+math.Abs(t.Coef)*(v.Upper-v.Lower)
	}
	row.Upper = tidy(floor + math.Round(width*pick(b, 0, 3, 5, 5, 7.0))/10)
}
