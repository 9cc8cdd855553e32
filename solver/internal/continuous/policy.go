package continuous

import (
	"github.com/qipsolve/qipsolve/internal/number/fraction"
	"github.com/qipsolve/qipsolve/internal/rules/shape"
	"github.com/qipsolve/qipsolve/solver/internal/continuous/master"
	"github.com/qipsolve/qipsolve/solver/internal/technique"
)

// The work for the integers of a policy.
const staticEffort, affineEffort = 20_000_000, 1_000_000_000

// adopt makes a policy the best plan if it finds one that is better, and returns that.
func (p *planner) adopt(request master.Request) (*master.Policy, error) {
	if !p.meter.Uses(technique.AffinePolicy) || p.game.MayStrand {
		return nil, nil
	}
	request.Cutoff = p.cutoff(p.past, p.best.value)
	policy, err := master.Affine(p.game, p.meter, p.past, request)
	if policy == nil {
		return nil, err
	}
	p.meter.Fire(technique.AffinePolicy)
	plan, tree := policy.Move(p.past), p.master.Tree()
	p.policy = policy
	p.improve(verdict{value: costing(policy.Cost), rest: func() ([]fraction.Q, error) { return p.playOut(policy, plan, tree) }}, plan)
	return policy, nil
}

// insure gives a run a guarantee in case it is stopped, where she moves once but may take long to answer a plan.
// The static policy is cheap. The affine one waits until an answer does take long.
func (p *planner) insure() error {
	g := p.game
	hers := g.Blocks[g.HerLast]
	if !p.isTop(p.past) || hers.End == len(g.Variables) || g.Ending == shape.Concave || hers.End-hers.First < p.meter.Threshold(16, 2) {
		return nil
	}
	// Its LP has a column for each pair of a variable of hers and a later one, and takes about as long as so many replies.
	size := hers.End - hers.First
	worth := int64(p.meter.Threshold(max(20_000, size*size*(len(g.Variables)-hers.End)), 2))
	p.impatient = func(replies int64) error {
		if replies < worth {
			return nil
		}
		p.impatient = nil
		_, err := p.adopt(master.Request{Effort: affineEffort})
		return err
	}
	_, err := p.adopt(master.Request{Static: true, Effort: staticEffort})
	return err
}

// linger tells whoever waits for her answer how many replies it has taken.
func (s *solver) linger(replies int64) error {
	if s.impatient == nil {
		return nil
	}
	return s.impatient(replies)
}

// tryPolicy makes the best affine policy the best plan, gives the master the
// scenarios that it suggests, and reports whether it did. That pays in games
// in which she moves more than once, where judging a single plan takes a whole tree.
func (p *planner) tryPolicy() (bool, error) {
	if p.game.Next(p.past)+1 == p.game.HerLast {
		return false, p.insure()
	}
	policy, err := p.adopt(master.Request{Effort: affineEffort})
	if policy == nil || p.content() {
		return false, err
	}
	for n := range policy.Trials() {
		turn, err := policy.Trial(p.meter, n)
		if err != nil {
			return false, err
		}
		if p.master.Merge(turn); n > 0 {
			continue
		}
		if point, err := p.master.MinimizeWithin(p.cutoff(p.past, p.best.value)); point == nil {
			return true, err
		}
	}
	p.master.Restart()
	return true, nil
}

// playOut returns the principal variation of a policy that a tree has proved best.
// You follow the policy, and she a branch that still holds you to its cost.
func (p *planner) playOut(policy *master.Policy, line []fraction.Q, turn *master.Turn) ([]fraction.Q, error) {
	g, quiet := p.game, p.on(p.game)
	for turn != nil && g.Next(line) < g.HerLast {
		end, branches := g.Blocks[g.Next(line)].End, turn.Branches
		turn = nil
		for _, branch := range branches {
			next := extended(line, branch.Play[len(line):end])
			if holds, err := p.holdsTo(policy.Cost, next, branch.Next, len(branches) == 1); err != nil {
				return nil, err
			} else if holds {
				line, turn = policy.Move(next), branch.Next
				break
			}
		}
	}
	v, err := quiet.attack(line, lost, false)
	if err != nil {
		return nil, err
	}
	return v.variation()
}

// holdsTo reports whether her last move is legal, and a tree after it leaves you nothing much below a cost.
func (p *planner) holdsTo(cost fraction.Q, past []fraction.Q, turn *master.Turn, only bool) (bool, error) {
	if p.game.Dependent {
		if witness, err := p.game.Witness(p.meter, past); witness == nil {
			return false, err
		}
	} else if only {
		return true, nil
	}
	m := master.New(p.game, p.meter, past, master.Pay)
	defer m.Close()
	m.Exact = p.exact()
	m.Merge(turn)
	point, err := m.Next(p.cutoff(p.past, costing(cost)))
	return point == nil && err == nil, err
}

// extended returns a new line that has a move after the past.
func extended(past, move []fraction.Q) []fraction.Q {
	return append(append(make([]fraction.Q, 0, len(past)+len(move)), past...), move...)
}
