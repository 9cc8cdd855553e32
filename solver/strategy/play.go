package strategy

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/qipsolve/qipsolve/internal/number/fraction"
	"github.com/qipsolve/qipsolve/internal/rules/legality"
	"github.com/qipsolve/qipsolve/internal/rules/linear"
	"github.com/qipsolve/qipsolve/solver/model"
)

// Ending is how a play is said to end.
type Ending uint8

const (
	// Payoff ends a complete play that satisfies the rows of both players.
	Payoff Ending = iota
	// ExistentialLoss ends a play in which the existential player has no legal
	// move, or a complete one that violates the existential rows.
	ExistentialLoss
	// AdversaryLoss ends a play in which the adversary has no legal move, or a
	// complete one that violates the universal rows alone.
	AdversaryLoss
	// Unfinished says no more than that the moves are legal, as for the
	// first-stage decision of a stopped run.
	Unfinished
)

// PlayReport is what VerifyPlay found.
type PlayReport struct {
	// Value is the objective of a play that ends in a Payoff, and otherwise 0.
	// It is that of the exact values which the continuous ones are rounded from.
	Value float64
	// Written is the objective of the values as they stand. It is set even if
	// the context ends before the exact ones are found.
	Written float64
	// Unproved lists, a sentence each, what could be neither proved nor refuted.
	// It is always empty for a Payoff.
	Unproved []string
}

// VerifyPlay checks that play, the values of the first variables of m, consists
// of whole, legal moves and ends as stated. The arithmetic is that of Verify, and
// m must be valid. The error is a *Breach if the rules refute the play.
//
// A Payoff takes one pass over the model, and an exact linear program if rounded
// values miss a row. Other endings ask whether rows still
// have a solution; VerifyPlay searches for one with a bounded effort and no LP,
// and lists what that leaves open. One play never shows that either side
// played well, nor what its first move guarantees against other replies.
func VerifyPlay(ctx context.Context, m *model.Model, play []float64, ending Ending) (PlayReport, error) {
	if len(play) > len(m.Variables) {
		return PlayReport{}, fmt.Errorf("the play has %d values, but the model has %d variables", len(play), len(m.Variables))
	}
	if i := slices.IndexFunc(play, func(x float64) bool { return !isFinite(x) }); i >= 0 {
		return PlayReport{}, fmt.Errorf("the play gives %q the value %v", m.Variables[i].Name, play[i])
	}
	c := &playCheck{ctx: ctx, model: m, blocks: m.Blocks(), play: play, judge: newJudge(ctx, m)}
	for c.moves < len(c.blocks) && int(c.blocks[c.moves].End) <= len(play) {
		c.moves++
	}
	if !c.isComplete() && int(c.blocks[c.moves].First) < len(play) {
		return PlayReport{}, c.breach("the play ends inside block %d, with no value for %q", c.moves+1, m.Variables[len(play)].Name)
	}
	if fault := domainFault(m, 0, play); fault != "" {
		return PlayReport{}, c.breach("the play is illegal: %s", fault)
	}
	var err error
	switch ending {
	case Payoff:
		return c.payoff()
	case ExistentialLoss:
		err = c.loss(model.Existential)
	case AdversaryLoss:
		err = c.loss(model.Universal)
	case Unfinished:
		err = c.legality()
	default:
		err = fmt.Errorf("unknown ending %d", ending)
	}
	if err != nil {
		return PlayReport{}, err
	}
	return PlayReport{Unproved: c.unproved}, nil
}

type playCheck struct {
	ctx      context.Context
	model    *model.Model
	blocks   []model.Block
	play     []float64
	judge    *judge
	exact    []fraction.Q // a complete play, once it is needed
	moves    int          // how many blocks the play fills
	unproved []string
}

var playerNames = [...]string{model.Existential: "the existential player", model.Universal: "the adversary"}

func (c *playCheck) isComplete() bool { return c.moves == len(c.blocks) }

func (c *playCheck) breach(format string, args ...any) error {
	return newBreach(c.model, c.play, format, args...)
}

// payoff needs no search: a play that satisfies both systems shows that each of its moves was legal.
func (c *playCheck) payoff() (PlayReport, error) {
	if !c.isComplete() {
		return PlayReport{}, c.breach("the play has no payoff: it ends before block %d of %d", c.moves+1, len(c.blocks))
	}
	r, err := c.rule(model.Universal)
	if err == nil && r.fault == "" {
		r, err = c.rule(model.Existential)
	}
	switch {
	case err != nil:
		known := linear.NewView(c.model, linear.Exact(c.play), func(model.Var) bool { return false })
		return PlayReport{Written: objective(c.model, known.Cost().Constant)}, err
	case r.fault != "":
		return PlayReport{}, c.breach("the play has no payoff: %s", r.fault)
	}
	return PlayReport{Value: objective(c.model, r.cost), Written: objective(c.model, r.written)}, nil
}

// rule judges a player's rows at a complete play. The adversary's must come
// first: the exact values of her move are those that the other player answers.
func (c *playCheck) rule(owner model.Player) (ruling, error) {
	if c.exact == nil {
		c.exact = linear.Exact(c.play)
		known := linear.NewView(c.model, c.exact, func(model.Var) bool { return false })
		c.judge.size = math.Abs(known.Cost().Constant.Float())
	}
	return c.judge.rule(owner, c.exact)
}

// isMissed reports whether the adversary ends the play, and her continuous move lies outside
// a row as it is written. Only a row that holds a continuous variable of yours has the slack.
func (c *playCheck) isMissed() bool {
	known := linear.NewView(c.model, linear.Exact(c.play), func(model.Var) bool { return false })
	holds := func(row *model.Row, owner model.Player) bool {
		return linear.Holds(row, func(v model.Var) bool {
			return c.model.Variables[v].Owner == owner && c.model.Variables[v].Kind == model.Continuous
		})
	}
	return c.blocks[len(c.blocks)-1].Owner == model.Universal && slices.ContainsFunc(c.model.Rows, func(row model.Row) bool {
		return holds(&row, model.Universal) && !holds(&row, model.Existential) && known.Row(&row).Outside(fraction.Q{}) != 0
	})
}

func isHerContinuous(v *model.Variable) bool {
	return v.Owner == model.Universal && v.Kind == model.Continuous
}

func (c *playCheck) loss(loser model.Player) error {
	if err := c.legality(); err != nil {
		return err
	}
	lead := "the play is no loss for " + playerNames[loser]
	if c.isComplete() {
		// The last move is legal, so at most one of the systems is violated.
		r, err := c.rule(loser)
		if err == nil && r.fault == "" && (loser == model.Universal || !c.isMissed()) {
			return c.breach("%s, whose rows it satisfies", lead)
		}
		return err
	}
	if c.blocks[c.moves].Owner != loser {
		return c.breach("%s, who is not the one to move in block %d", lead, c.moves+1)
	}
	switch solvable, proved, err := c.solvable(loser, len(c.play)); {
	case err != nil:
		return err
	case !proved:
		c.unproved = append(c.unproved, fmt.Sprintf("that %s has no legal move in block %d", playerNames[loser], c.moves+1))
	case solvable:
		return c.breach("%s, who has a legal move in block %d", lead, c.moves+1)
	case loser == model.Universal && c.moves == 0:
		return legality.ErrEmptyUncertainty
	}
	return nil
}

// legality checks the last move of each player. If it is legal, so are that player's earlier ones.
func (c *playCheck) legality() error {
	for b := max(0, c.moves-2); b < c.moves; b++ {
		block := c.blocks[b]
		if c.isComplete() {
			switch r, err := c.rule(block.Owner); {
			case err != nil:
				return err
			case r.fault == "":
				continue
			case b == len(c.blocks)-1:
				return c.breach("the move in block %d is illegal: %s", b+1, r.fault)
			}
		}
		switch solvable, proved, err := c.solvable(block.Owner, int(block.End)); {
		case err != nil:
			return err
		case !proved:
			c.unproved = append(c.unproved, fmt.Sprintf("that the moves of %s up to block %d are legal", playerNames[block.Owner], b+1))
		case !solvable:
			return c.breach("a move up to block %d is illegal: after it, the rows of %s have no solution", b+1, playerNames[block.Owner])
		}
	}
	return nil
}

// solvable reports whether a player's rows have a solution after the first
// played values, and whether that answer is proved.
func (c *playCheck) solvable(owner model.Player, played int) (solvable, proved bool, err error) {
	variables := slices.Clone(c.model.Variables)
	rows, loosened := c.loosened(owner, played)
	for i, x := range c.play[:played] {
		// As a continuous variable, a fixed one is a constant of any size.
		variables[i] = model.Variable{Kind: model.Continuous, Lower: x, Upper: x}
	}
	s := legality.NewSystem(c.ctx, variables, rows)
	steps := int64(2_000_000)
	for _, row := range rows {
		steps += 10 * int64(len(row.Terms))
	}
	s.LimitWork(steps)
	_, solvable = s.Solve(0, 0)
	if errors.Is(s.Err(), legality.ErrWorkLimit) {
		return false, false, nil
	}
	return solvable, !solvable || !s.Relaxed() && !loosened, s.Err()
}

// loosened returns linear rows that have a solution if the player's do, and
// whether the reverse may fail. They allow for the slack and for rounding in the
// values played, and a product is replaced by the range that it can have.
func (c *playCheck) loosened(owner model.Player, played int) (rows []model.Row, loosened bool) {
	span := func(v model.Var) (lower, upper float64) {
		if int(v) < played {
			return c.play[v], c.play[v]
		}
		return c.model.Variables[v].Lower, c.model.Variables[v].Upper
	}
	rows = slices.Clone(rowsOf(c.model, owner))
	for i := range rows {
		row := &rows[i]
		if len(row.Products) == 0 && !hasContinuous(c.model, row) {
			continue
		}
		loosened = true
		least, most, size := 0.0, 0.0, 0.0
		for _, t := range row.Terms {
			if int(t.Var) < played && c.model.Variables[t.Var].Kind == model.Continuous {
				size += math.Abs(t.Coef * c.play[t.Var])
			}
		}
		for _, p := range row.Products {
			a, b := span(p.Left)
			x, y := span(p.Right)
			corners := []float64{times(p.Coef*a, x), times(p.Coef*a, y), times(p.Coef*b, x), times(p.Coef*b, y)}
			low, high := slices.Min(corners), slices.Max(corners)
			least, most = least+low-1e-12*math.Abs(low), most+high+1e-12*math.Abs(high)
		}
		margin := 1e-6 + 1e-12*size
		row.Lower, row.Upper = row.Lower-most-margin-1e-15*math.Abs(row.Lower), row.Upper-least+margin+1e-15*math.Abs(row.Upper)
	}
	return rows, loosened
}

// times multiplies two ends of ranges, of which 0 outweighs an infinity.
func times(a, b float64) float64 {
	if a == 0 || b == 0 {
		return 0
	}
	return a * b
}
