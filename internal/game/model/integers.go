package model

import (
	"context"
	"math"
	"slices"

	"github.com/lariat-solver/lariat/internal/game/circuit"
	"github.com/lariat-solver/lariat/internal/game/integer"
)

// Integers is what a model says of its unbounded integers.
//
// A layer of Start chooses the current symbol of a state variable, and a layer of Round its next one,
// or the current symbol of a transient variable.
type Integers struct {
	// Readings are the inputs by which the circuit sees the integers.
	Readings integer.Readings
	// Assigned gives the chosen symbols that a rule fixes, which no constraint repeats.
	// A value reads what its layer's constraint may read, and never depends on itself.
	Assigned map[integer.Symbol]integer.Number
}

// IntegerMoves is what a strategy says of the integers.
type IntegerMoves struct {
	// Readings include the model's.
	Readings integer.Readings
	// Values gives each symbol that the strategy's player chooses, unless it is assigned. Like a move, a
	// value reads the state, the memory and earlier layers; it may read the bits chosen in its own layer, too.
	Values map[integer.Symbol]integer.Number
	// Terms are readings that are thought to be enough to prove the strategy right. They do not affect the meaning.
	Terms []*integer.Reading
}

// Rereading reads a game anew with its wide numbers as integers, which the rules keep in range.
type Rereading struct {
	// Of is the model as it was read. A copy of it may have been changed, so the result stands for this one alone.
	Of *Model
	// Widest is the most bits of a range in the state that takes part in a sum.
	Widest int
	// Read gives a model with the same variables and specifications, and no faults. Its integers are the ranges of at least so many bits.
	Read func(ctx context.Context, bits int) (*Model, error)
}

// latestRead returns the last chosen bit that an input reads by way of the integers. If
// that is an integer of the same layer, it is later than every bit.
func (i *Integers) latestRead(input circuit.Node, layer Layer, latest []circuit.Node) (last circuit.Node) {
	r := i.Readings[input]
	if r == nil {
		return 0
	}
	if r.Form.Reads(func(s integer.Symbol) bool { return slices.Contains(layer.Integers, s) }) {
		return math.MaxUint32
	}
	for _, bit := range r.Offset.Bits {
		last = max(last, latest[bit.Node()])
	}
	return last
}

// SymbolName returns "x" or "next(x)".
func (m *Model) SymbolName(s integer.Symbol) string {
	if s.IsNext() {
		return "next(" + m.Variables[s.Variable()].Name + ")"
	}
	return m.Variables[s.Variable()].Name
}
