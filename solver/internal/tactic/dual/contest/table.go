package contest

import (
	"math"
	"sync"

	"github.com/qipsolve/qipsolve/solver/internal/meter"
)

// table holds what is known of single moves. A contest shares it with its mates.
type table struct {
	keys   []key // by bit
	lock   sync.Mutex
	known  map[key]Reply
	capped map[key]float64 // bounds on moves whose best reply was not sought
}

// key is a 128-bit hash of a move.
type key [2]uint64

// knownBytes is what the table takes for one move.
const knownBytes = 80

func (t *table) bytes() int64 { return int64(knownBytes * (len(t.known) + len(t.capped))) }

func (t *table) keyOf(move Move) (sum key) {
	for _, k := range move {
		sum[0], sum[1] = sum[0]^t.keys[k][0], sum[1]^t.keys[k][1]
	}
	return sum
}

func (c *Contest) hasRoom() bool {
	const mostBytes = 256 << 20
	return c.table.bytes() < min(c.Meter.Memory/8, mostBytes)
}

// Recall returns the best reply to a move, legal or not, if it is in the table.
// The table outlives a position where the earlier moves touch her rows alone.
func (c *Contest) Recall(move Move) (Reply, bool) {
	c.Meter.Work += meter.Work(40 + len(move))
	c.table.lock.Lock()
	defer c.table.lock.Unlock()
	reply, known := c.table.known[c.table.keyOf(move)]
	return reply, known
}

// Solve finds the best reply to a move, legal or not, and leaves it in the Replier.
func (c *Contest) Solve(move Move) Reply {
	reply := c.Replier.Solve(move, nil)
	c.table.lock.Lock()
	defer c.table.lock.Unlock()
	if c.hasRoom() && !c.Meter.Halt.Raised() {
		c.table.known[c.table.keyOf(move)] = reply
	}
	return reply
}

// Cap keeps a bound on the value of a move, for as long as Recall would.
func (c *Contest) Cap(move Move, most float64) {
	c.table.lock.Lock()
	defer c.table.lock.Unlock()
	if c.hasRoom() {
		c.table.capped[c.table.keyOf(move)] = most
	}
}

// Capped returns what Cap was told, or infinity.
func (c *Contest) Capped(move Move) float64 {
	c.Meter.Work += meter.Work(40 + len(move))
	c.table.lock.Lock()
	defer c.table.lock.Unlock()
	if most, known := c.table.capped[c.table.keyOf(move)]; known {
		return most
	}
	return math.Inf(1)
}

// Value is Solve for a caller that needs no point.
func (c *Contest) Value(move Move) Reply {
	if reply, known := c.Recall(move); known {
		return reply
	}
	return c.Solve(move)
}
