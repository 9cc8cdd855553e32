package continuous

import (
	"cmp"
	"math"

	"github.com/qipsolve/qipsolve/internal/number/fraction"
	"github.com/qipsolve/qipsolve/internal/rules/shape"
	"github.com/qipsolve/qipsolve/solver/internal/continuous/bilinear"
	"github.com/qipsolve/qipsolve/solver/internal/continuous/master"
	"github.com/qipsolve/qipsolve/solver/internal/continuous/program"
	"github.com/qipsolve/qipsolve/solver/internal/play"
)

// attack returns the value of a position in which she is to move. She may stop at
// the ceiling. Your rows that end before her block must hold.
func (s *solver) attack(past []fraction.Q, ceiling value, prove bool) (verdict, error) {
	g, block := s.game, s.game.Next(past)
	if g.MayStrand {
		if v, stranded, err := s.strand(past); stranded || err != nil {
			return v, err
		}
	}
	if v, err := s.breakRows(past); v.proof != nil || err != nil {
		return v, err
	}
	if block == len(g.Blocks)-1 {
		return s.finish(past)
	}
	if block == g.HerLast && (g.Ending == shape.Concave || g.Ending == shape.Covered) {
		return s.cover(past, ceiling)
	}
	if bases := s.bases(past); bases != nil {
		return s.attackBases(past, bases, ceiling)
	}
	v, done, err := s.list(past)
	switch {
	case err != nil:
		return v, err
	case !done:
		return s.tryVertices(past, ceiling, prove, math.MaxInt64)
	case !prove || v.outcome == play.Won:
		return v, nil
	}
	// The engine keeps no tree of her later moves, so find one after her best move.
	move := v.line[:g.Blocks[block].End]
	var later verdict
	if block < g.HerLast {
		if later, err = s.plan(move, window{won, v.value, true}); err != nil {
			return v, err
		}
	}
	v.proof = &master.Turn{}
	return v, s.addBranch(v.proof, move, later.proof)
}

// finish returns the value of a position in which her move ends the game.
func (s *solver) finish(past []fraction.Q) (verdict, error) {
	system, stands := s.game.HerSystem(s.meter, past)
	defer system.Close()
	system.Near = !s.exact()
	system.SetObjective(s.game.Cost.Over(system, stands).Times(one.Negated()))
	point, err := system.Minimize()
	if point == nil {
		return verdict{}, cmp.Or(err, errStalled)
	}
	v := verdict{value: costing(point.Cost.Negated()), line: bilinear.Read(past, stands, len(stands), point.Values), proof: &master.Turn{}}
	if s.noteAttack(past, v.line, v.value); err != nil {
		return v, err
	}
	return v, s.addBranch(v.proof, v.line, nil)
}

// addBranch adds to a turn the legal move with which a line ends.
func (s *solver) addBranch(turn *master.Turn, line []fraction.Q, next *master.Turn) (err error) {
	if s.game.Dependent {
		line, err = s.game.Witness(s.meter, line)
	}
	if line != nil {
		turn.Branches = append(turn.Branches, master.Branch{Play: line, Next: next})
	}
	return err
}

// strand reports whether she has no legal move. You have then won, if your own last move was legal.
func (s *solver) strand(past []fraction.Q) (v verdict, stranded bool, err error) {
	if witness, err := s.game.Witness(s.meter, past); witness != nil || err != nil {
		return v, false, err
	}
	completion, err := s.game.Completion(s.meter, past)
	if completion == nil {
		return verdict{value: lost, line: past, proof: &master.Turn{Stranded: true}}, true, err
	}
	return verdict{value: won, line: past}, true, nil
}

// breakRows looks for moves that violate a row of yours which ends with her block. The verdict has a proof if there is one.
func (s *solver) breakRows(past []fraction.Q) (verdict, error) {
	const mostMoves = 8
	g, block, v := s.game, s.game.Next(past), verdict{value: lost}
	var system *program.Program
	var stands []program.Sum
	for i := 0; i < len(g.Rows) && (v.proof == nil || len(v.proof.Branches) < mostMoves); i++ {
		row := &g.Rows[i]
		if row.Last != block {
			continue
		}
		for _, excess := range row.Excesses(row.Range) {
			if row.Soft {
				excess.Constant = excess.Constant.Minus(program.Slack)
			}
			if g.Range(excess, past).Upper.Sign() <= 0 {
				continue
			}
			if system == nil {
				system, stands = g.HerSystem(s.meter, past)
				defer system.Close()
			}
			system.Near = row.Soft && !s.exact()
			point, err := mostPositive(system, excess, stands)
			if point != nil {
				if v.line = bilinear.Read(past, stands, g.Blocks[block].End, point.Values); v.proof == nil {
					v.proof = &master.Turn{}
				}
				err = s.addBranch(v.proof, v.line, nil)
			}
			if err != nil {
				return v, err
			}
		}
	}
	return v, nil
}

// mostPositive returns a point at which a form is largest, or nil if it is nowhere positive.
func mostPositive(p *program.Program, f bilinear.Form, stands []program.Sum) (*program.Point, error) {
	p.SetObjective(f.Over(p, stands).Times(one.Negated()))
	point, err := p.MinimizeWithin(fraction.At(fraction.Q{}))
	if point != nil && point.Cost.Sign() == 0 {
		return p.Negative()
	}
	return point, err
}

// tryVertices plays each value of her integers with each vertex that it leaves to her
// continuous variables. The value is convex in those, so no other move is worse for you.
// It gives up with errManyMoves if there are more than so many.
func (s *solver) tryVertices(past []fraction.Q, ceiling value, prove bool, most int64) (verdict, error) {
	g := s.game
	var replier *replier
	if g.Next(past) == len(g.Blocks)-2 {
		replier = s.newReplier(past)
		defer replier.close()
	}
	best, tried := verdict{value: won}, int64(0)
	var bestMove []fraction.Q
	for move, err := range s.moves(past) {
		if err == nil && tried == most {
			err = errManyMoves
		}
		var v verdict
		if err == nil && replier != nil {
			var r reply
			r, err = replier.answer(move)
			v = r.verdict
		} else if err == nil {
			v, err = s.plan(move, window{best.value, ceiling, prove})
		}
		if err != nil {
			return best, err
		}
		if s.meter.Nodes++; bestMove == nil || best.below(v.value) {
			best, bestMove = v, move
			s.noteAttack(past, move, v.value)
		}
		if !best.below(ceiling) {
			break
		}
		tried++
		if err := s.linger(tried); err != nil {
			return best, err
		}
	}
	if bestMove == nil {
		return best, errStalled
	}
	later := best.proof
	best.proof = &master.Turn{}
	return best, s.addBranch(best.proof, bestMove, later)
}

// noteAttack shows that a move holds you to a value, if it is the first one.
func (s *solver) noteAttack(past, move []fraction.Q, v value) {
	if s.reordered {
		move = nil
	}
	if s.isTop(past) {
		s.board.raiseBound(s.meter, v.float(), move)
	}
}
