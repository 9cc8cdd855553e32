package mip

import (
	"slices"
	"sync/atomic"

	"github.com/qipsolve/qipsolve/solver/internal/meter"
)

// With idle threads the tree is searched in rounds. Each thread has a mate, a copy
// of the program, which is dealt some of the best open nodes and brings back what is
// left of them. New rows, cuts, candidates and pseudocosts are shared at each round.
// A mate never holds the root, so all that it derives there holds in the whole tree.

type mate struct {
	*Tree
	twins map[*row]*row // each cut of either tree, and its copy in the other
	dealt lessons       // as they were at the start of the round
}

// lessons is what a tree has learnt of branching, and where its work has gone.
type lessons struct {
	rates                     [][2]mean
	overall                   mean
	searched, trials, cutting meter.Work
}

const (
	nodesToAHand = 4
	// A round takes this part of the work on nodes so far, and no less than the shortest.
	roundsToASearch, shortestRound = 8, 20_000_000
	// It may outlast the caller's budget so many times, since each round breaks off a mate's plunge.
	budgetsToARound = 16
	mostTwins       = 20_000
)

// together searches for one round, and reports false if that would not pay.
func (t *Tree) together(stop meter.Work) bool {
	m := t.meter
	shortest := meter.Work(m.Threshold(shortestRound, 1))
	if m.Idle == nil || t.heuristics.nested || t.node.path == nil || t.heuristics.searched < shortest || !t.worthDealing() {
		return false
	}
	affordable := len(t.mates)
	if m.Memory == 0 || t.Bytes() < m.Memory/16 {
		affordable++
	}
	borrowed := m.Borrow(min(affordable, len(t.open.nodes)))
	if borrowed == 0 {
		return false
	}
	if borrowed > len(t.mates) {
		t.mates = append(t.mates, &mate{Tree: New(m.Mate()), twins: map[*row]*row{}})
	}
	mates := t.mates[:borrowed]
	t.deal(mates)
	length := max(shortest, t.heuristics.searched/roundsToASearch)
	end := m.Work + min(length/budgetsToARound, stop-m.Work)*budgetsToARound
	m.Round(borrowed, func(hand int, over *atomic.Bool) {
		if hand == 0 {
			t.toil(length, func() bool { return over.Load() || m.Work >= end })
		} else {
			mates[hand-1].toil(length, over.Load)
		}
	})
	for _, mate := range mates {
		mate.report(t)
	}
	return true
}

// worthDealing reports whether the best open node may hold a better point than is known.
func (t *Tree) worthDealing() bool {
	return len(t.open.nodes) > 0 && !t.crowded() && t.rounded(t.open.leastBound()) <= min(t.cutoff, t.offers.target())
}

// deal gives the best open nodes to the mates in turn, and keeps a like share.
func (t *Tree) deal(mates []*mate) {
	for _, m := range mates {
		m.follow(t)
	}
	var kept []*node
	for turn := 0; turn < nodesToAHand*(len(mates)+1) && t.worthDealing(); turn++ {
		if n, hand := t.open.take(0), turn%(len(mates)+1); hand < len(mates) {
			mates[hand].pass(n, mates[hand].Tree)
		} else {
			kept = append(kept, n)
		}
	}
	for _, n := range kept {
		t.open.add(n)
	}
}

// toil searches until a better candidate is found, nothing is left to do, or it is told to pause.
func (t *Tree) toil(budget meter.Work, pause func() bool) {
	for target := t.offers.target(); t.node != nil || len(t.open.nodes) > 0; {
		if t.node == nil {
			t.enter()
			continue
		}
		if t.step(budget); pause() || t.meter.Halt.Raised() || t.offers.target() < target || t.ripe() {
			return
		}
	}
}

// follow brings the mate up to date with its tree.
func (m *mate) follow(t *Tree) {
	known := len(m.rows)
	for _, c := range t.columns[len(m.columns):] {
		m.AddColumn(c)
	}
	for _, r := range t.rows[known:] {
		m.AddRow(r.given, r.givenSlack)
	}
	if m.stale {
		m.isMate = true
		m.reset()
		m.open.clear()
	}
	for _, r := range t.rows[known:] {
		if r.at == outside && r.resting {
			m.relaxation.rest(m.rows[r.number])
		}
	}
	for _, j := range t.integers {
		m.domain.narrow(change{j, t.domain.global[j]})
	}
	m.domain.commit()
	m.WholeGain, m.Patience, m.cutoff, m.pending = t.WholeGain, t.Patience, t.cutoff, true
	if len(m.twins) > mostTwins {
		clear(m.twins)
	}
	m.copyCuts(t, m.Tree)

	o := &m.offers
	o.held = candidate{append(o.held.values[:0], t.offers.held.values...), t.offers.held.cost}
	o.holding, o.seen, o.since, o.number = t.offers.holding, t.offers.seen, m.meter.Work, o.number+1
	m.heuristics.guide = append(m.heuristics.guide[:0], t.heuristics.guide...)

	b := &t.brancher
	m.dealt = lessons{append(m.dealt.rates[:0], b.rates...), b.overall, t.heuristics.searched, b.spent, t.separator.spent}
	copy(m.brancher.rates, b.rates)
	m.brancher.overall, m.heuristics.searched, m.brancher.spent, m.separator.spent = b.overall, m.dealt.searched, m.dealt.trials, m.dealt.cutting
}

// report gives the tree all that the mate has found, and the nodes that it has left open.
func (m *mate) report(t *Tree) {
	m.leave()
	for _, n := range m.open.nodes {
		m.pass(n, t)
	}
	m.open.clear()
	m.copyCuts(m.Tree, t)
	if m.offers.seen = nil; m.offers.holding {
		t.offer(m.offers.held.values, m.offers.held.cost)
	}

	b := &t.brancher
	for _, j := range t.integers {
		for side := range b.rates[j] {
			b.rates[j][side].addSince(m.brancher.rates[j][side], m.dealt.rates[j][side])
		}
	}
	b.overall.addSince(m.brancher.overall, m.dealt.overall)
	t.heuristics.searched += m.heuristics.searched - m.dealt.searched
	b.spent += m.brancher.spent - m.dealt.trials
	t.separator.spent += m.separator.spent - m.dealt.cutting
	t.meter.Gather(m.meter)
}

// addSince adds the cases that another mean has seen since an earlier state.
func (m *mean) addSince(now, then mean) {
	m.sum, m.count = m.sum+max(now.sum-then.sum, 0), m.count+now.count-then.count
}

// pass opens a node of one of the two trees in the other.
func (m *mate) pass(n *node, to *Tree) {
	if b := n.basis; b != nil {
		n.basis = &basis{b.columns, slices.Clone(b.rows), b.sides}
		for k, r := range b.rows {
			n.basis.rows[k] = m.twin(r, to)
		}
	}
	n.waits = 0
	to.open.add(n)
}

func (m *mate) copyCuts(from, to *Tree) {
	for _, r := range from.relaxation.rows {
		m.twin(r, to)
	}
}

// twin returns what a row of one of the two trees is in the other. A new cut joins the pool there.
func (m *mate) twin(r *row, to *Tree) *row {
	if !r.cut {
		return to.rows[r.number]
	}
	if m.twins[r] == nil {
		twin := &row{Row: r.Row, slack: r.slack, whole: r.whole, norm: r.norm, cut: true, at: outside}
		m.twins[r], m.twins[twin], to.relaxation.pool = twin, r, append(to.relaxation.pool, twin)
	}
	return m.twins[r]
}

func (t *Tree) dismissMates() {
	for _, m := range t.mates {
		m.Close()
	}
	t.mates = nil
}
