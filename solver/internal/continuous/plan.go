package continuous

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/qipsolve/qipsolve/internal/number/fraction"
	"github.com/qipsolve/qipsolve/internal/rules/shape"
	"github.com/qipsolve/qipsolve/solver/internal/continuous/dynamic"
	"github.com/qipsolve/qipsolve/solver/internal/continuous/master"
	"github.com/qipsolve/qipsolve/solver/internal/continuous/program"
	"github.com/qipsolve/qipsolve/solver/internal/play"
)

// The master proposes a plan that beats the best one against the moves of hers that
// it knows. She either confirms its cost or answers with a tree that refutes it. She
// has finitely many vertices and you finitely many integers, so this comes to an end.

// patience is the work for which the master holds back a plan while a better one may exist.
const patience = 200_000_000

// planner is the search for your move in one position.
type planner struct {
	*solver
	past []fraction.Q
	window
	best    verdict // with the tree so far as its proof
	master  *master.Master
	policy  *master.Policy // behind the best value, if one is
	bounded bool           // whether the game is known not to be unbounded
}

// plan returns the value of a position in which you are to move.
func (s *solver) plan(past []fraction.Q, w window) (verdict, error) {
	g := s.game
	if g.Next(past) == len(g.Blocks)-1 {
		r := s.newReplier(past)
		defer r.close()
		reply, err := r.answer(past)
		return reply.verdict, err
	}
	p := &planner{solver: s, past: past, window: w, best: verdict{value: w.ceiling, line: past}}
	witness, err := g.Witness(s.meter, past)
	if err != nil {
		return p.best, err
	}
	if witness != nil {
		p.best.proof = master.Path(g, g.Next(past), witness)
	}
	if g.MayStrand {
		err = p.pursue(master.Strand)
	}
	if err == nil && unbounded.below(p.best.value) && !p.content() {
		err = p.pursue(master.Pay)
	}
	return p.best, err
}

func (p *planner) content() bool { return !p.floor.below(p.best.value) }

// pursue runs one master to its end, and again in rationals if rounding stalls it.
func (p *planner) pursue(goal master.Goal) error {
	for {
		wasCareful := p.careful
		p.master = master.New(p.game, p.meter, p.past, goal)
		p.master.Exact, p.master.Patience = p.exact(), patience
		if p.isTop(p.past) && goal == master.Pay {
			p.master.Bounded = func(bound float64) { p.board.raiseBound(p.meter, min(bound, p.best.float()), nil) }
		}
		err := p.generate(goal)
		p.master.Close()
		if !errors.Is(err, errStalled) || wasCareful {
			return err
		}
		p.careful = true
	}
}

func (p *planner) generate(goal master.Goal) error {
	seed := p.best.proof
	p.best.proof = p.master.Tree()
	var recursion *dynamic.Search
	if goal == master.Pay {
		settled, err := p.mix()
		if settled || err != nil {
			return err
		}
		if recursion, err = p.newRecursion(); recursion != nil {
			defer recursion.Close()
		}
		if err != nil {
			return err
		}
		if settled, err := p.recur(recursion, p.headStart()); settled || err != nil {
			return err
		}
		if tried, err := p.tryPolicy(); err != nil || p.content() {
			return err
		} else if tried && !p.careful {
			seed = nil
		}
	}
	p.master.Merge(seed)
	for first := true; !p.content() && (goal == master.Strand || p.best.outcome != play.Unbounded); first = false {
		var cutoff fraction.Limit
		if goal == master.Pay {
			cutoff = p.cutoff(p.past, p.best.value)
		}
		point, err := p.master.Next(cutoff)
		if first && point != nil {
			if settled, err := p.recur(recursion, math.MaxInt64); settled || err != nil {
				return err
			}
		}
		switch {
		case point == nil:
			return err
		case goal == master.Strand:
			err = p.examine(p.master.Plan(point.Values), won)
		case point.Ray != nil:
			err = p.followRay(point)
		default:
			err = p.examine(p.master.Plan(point.Values), costing(point.Cost))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// examine has her answer a plan for which the master hopes a value.
func (p *planner) examine(plan []fraction.Q, hope value) error {
	if hope.isFinite() {
		if turn, err := p.ascend(plan, hope.cost); err != nil || p.master.Merge(turn) {
			return err
		}
	}
	v, err := p.judge(plan)
	if err != nil {
		return err
	}
	// Rows under a guard may tell the LP nothing, so that it would come back to the plan with each choice of replies.
	if guarded := p.game.Dependent || p.game.Ending == shape.Covered; guarded && hope.isFinite() && p.master.Exclude(plan) {
		p.master.Merge(v.proof)
		return nil
	}
	if !hope.below(v.value) {
		return nil
	}
	grown := p.master.Merge(v.proof)
	cutoff := p.cutoff(p.past, p.best.value)
	if hope.isFinite() && cutoff.Finite && hope.cost.Compare(cutoff.Q) > 0 {
		p.master.Exclude(plan)
		return nil
	}
	// The slack can make the master hope for more than the same tree allows.
	if !grown && !p.master.Exclude(plan) {
		return cmp.Or(p.meter.Halt.Err(), errStalled)
	}
	return nil
}

// judge finds what a plan guarantees, or that it is no better than the best one.
func (p *planner) judge(plan []fraction.Q) (verdict, error) {
	v, err := p.attack(plan, p.best.value, true)
	if err == nil && v.below(p.best.value) {
		p.improve(v, plan)
	}
	return v, err
}

func (p *planner) improve(v verdict, plan []fraction.Q) {
	v.proof = p.best.proof
	if p.best = v; p.isTop(p.past) {
		p.board.improve(p.meter, v.float(), plan)
	}
}

// followRay deals with a master whose cost falls without end. Either she has a move
// that stops that, which shows far enough along the ray, or the game is unbounded.
func (p *planner) followRay(point *program.Point) error {
	const farthest = 12
	length := one.Over(p.master.Objective().At(point.Ray).Minus(p.master.Objective().Constant).Size())
	for range farthest {
		values := slices.Clone(point.Values)
		for j, d := range point.Ray {
			values[j] = values[j].Plus(length.Times(d))
		}
		v, err := p.judge(p.master.Plan(values))
		if err != nil || p.content() || !unbounded.below(v.value) || p.master.Merge(v.proof) {
			return err
		}
		if !p.bounded {
			if found, err := p.seekRays(); found || err != nil {
				return err
			}
		}
		p.bounded, p.careful = true, true // the numbers are about to grow
		length = length.Times(fraction.Whole(1e6))
	}
	return errStalled
}

// seekRays reports whether the game is unbounded, and if so makes that the best value.
func (p *planner) seekRays() (bool, error) {
	rays, places := p.game.Rays(len(p.past))
	other := p.on(rays)
	other.careful = true
	v, err := other.plan(p.past, wide)
	if err != nil || !v.isFinite() {
		return false, err
	}
	found, err := v.variation()
	if err != nil {
		return false, err
	}
	line := make([]fraction.Q, len(places))
	for v, place := range places {
		line[v] = found[place]
	}
	p.improve(verdict{value: unbounded, line: line}, line[:p.game.Blocks[p.game.Next(p.past)].End])
	return true, nil
}
