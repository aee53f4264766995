package smv

import (
	"context"
	"math/big"
	"slices"

	"github.com/lariat-solver/lariat/internal/game/bitvec"
	"github.com/lariat-solver/lariat/internal/game/circuit"
	"github.com/lariat-solver/lariat/internal/game/integer"
	"github.com/lariat-solver/lariat/internal/game/model"
	"github.com/lariat-solver/lariat/internal/limit"
)

// integers is the part of an encoder that computes with unbounded integers.
type integers struct {
	numbers *integer.Builder
	// observed is set for a strategy, and holds the game's variables.
	observed []model.Variable
}

// isIntegerType reports whether a type is integer. A module of that name comes first.
func (f *flattener) isIntegerType(t *typeExpr) bool {
	return t.form == formModule && t.module == "integer" && t.args == nil && f.modules[t.module] == nil
}

// symbol returns what a term for an integer variable reads. A strategy calls the value of an input its next one.
func (e *encoder) symbol(t *term) integer.Symbol {
	if id := t.variable.id; int(id) < len(e.observed) && e.observed[id].Transient {
		if !t.next {
			e.fail(t.at, "%s is an input of the game, so a strategy reads it as next(%[1]s)", clip(t.variable.name))
		}
		return integer.SymbolOf(id, false)
	}
	return integer.SymbolOf(t.variable.id, t.next)
}

func (e *encoder) isUnbounded(t *term) bool { return e.values[t.id].unbounded != nil }

// number returns the value of any term that stands for a number.
func (e *encoder) number(t *term) integer.Number {
	if v := e.values[t.id]; v.unbounded != nil {
		return v.unbounded
	} else if v.symbolic != circuit.False {
		e.fail(t.at, "an unbounded integer cannot be mixed with symbols")
	}
	return integer.Bounded(e.integer(t))
}

func numberValue(x integer.Number) value {
	if bounded, is := x.AsBounded(); is {
		return value{number: bounded}
	}
	return value{unbounded: x}
}

// near returns the value of a term where that lies within low..high, and elsewhere one outside.
func (e *encoder) near(t *term, low, high *big.Int) bitvec.Int {
	if e.isUnbounded(t) {
		return e.numbers.Clamp(e.number(t), offset(low, -1), offset(high, 1))
	}
	return e.integer(t)
}

// within returns low ≤ t ≤ high.
func (e *encoder) within(t *term, low, high *big.Int) circuit.Lit {
	if e.isUnbounded(t) {
		return e.inRange(e.number(t), low, high)
	}
	return e.Within(e.integer(t), low, high)
}

func (e *encoder) inRange(x integer.Number, low, high *big.Int) circuit.Lit {
	return e.Or(e.numbers.Less(x, integer.Constant(low)), e.numbers.Less(integer.Constant(high), x)).Not()
}

// equalNumbers is equal, if a term is unbounded. Only a game's rules gain from equations.
func (e *encoder) equalNumbers(a, b *term) circuit.Lit {
	if e.observed != nil {
		return e.numbers.Zero(e.numbers.Plus(e.number(a), -1, e.number(b)))
	}
	return e.numbers.Equal(e.number(a), e.number(b))
}

// boundedFor returns an unbounded term as a value that a variable of a finite type can be given.
func (e *encoder) boundedFor(t ScalarType, from *term) value {
	low, high := t.Low, t.High
	if t.Values != nil {
		numbers := slices.DeleteFunc(slices.Clone(t.Values.numbers), func(n *big.Int) bool { return n == nil })
		low, high = slices.MinFunc(numbers, (*big.Int).Cmp), slices.MaxFunc(numbers, (*big.Int).Cmp)
	}
	return value{number: e.near(from, low, high)}
}

// evaluateUnbounded evaluates a term that is an integer variable, or has an unbounded operand.
func (e *encoder) evaluateUnbounded(t *term) (v value, is bool) {
	if t.op == opVariable && t.variable.Kind == model.Integer {
		return value{unbounded: integer.Of(e.symbol(t))}, true
	}
	if !slices.ContainsFunc(t.branches(), e.isUnbounded) || t.op == opEqual || t.op == opNotEqual || t.op == opIn {
		return v, false
	}
	var err error
	func() {
		defer limit.Recover(&err)
		v = e.operateUnbounded(t)
	}()
	if _, isLimit := err.(*limit.Error); isLimit { //nolint:errorlint // the builder's own
		e.fail(t.at, "%v", err)
	} else if err != nil {
		limit.Abort(err)
	}
	return v, true
}

func (e *encoder) operateUnbounded(t *term) value {
	n := e.numbers
	if t.op == opCase || t.op == opSelect {
		guards, branches := e.liveBranches(t)
		x := e.number(branches[len(branches)-1])
		for i, guard := range slices.Backward(guards[:len(guards)-1]) {
			e.checkSize()
			x = n.Ite(guard, e.number(branches[i]), x)
		}
		return numberValue(x)
	}
	x, y := e.number(t.args[0]), e.number(t.args[len(t.args)-1])
	switch t.op {
	case opLess, opGreaterEqual:
		return booleanValue(n.Less(x, y).NotIf(t.op == opGreaterEqual))
	case opGreater, opLessEqual:
		return booleanValue(n.Less(y, x).NotIf(t.op == opLessEqual))
	case opBool:
		return booleanValue(n.Zero(x).Not())
	case opAdd, opToInt:
		for _, arg := range t.args[1:] {
			e.checkSize()
			x = n.Plus(x, 1, e.number(arg))
		}
		return numberValue(x)
	case opSubtract:
		return numberValue(n.Plus(x, -1, y))
	case opNegate:
		return numberValue(n.Times(-1, x))
	case opAbs:
		return numberValue(n.Ite(n.Negative(x), n.Times(-1, x), x))
	case opMin, opMax:
		if inner := t.args[1]; e.observed != nil && t.op == opMax && inner.op == opMin && t.args[0].known != nil && inner.args[0].known != nil &&
			t.args[0].known.Cmp(inner.args[0].known) < 0 { // how a strategy names a clamp
			return value{number: n.Clamp(e.number(inner.args[1]), t.args[0].known, inner.args[0].known)}
		}
		return numberValue(n.Ite(n.Less(x, y).NotIf(t.op == opMax), x, y))
	case opMultiply:
		if e.isUnbounded(t.args[0]) {
			return numberValue(n.Times(e.factor(t, t.args[1]), x))
		}
		return numberValue(n.Times(e.factor(t, t.args[0]), y))
	case opDivide, opMod:
		return e.divideUnbounded(t, x, e.factor(t, t.args[1]))
	}
	e.fail(t.at, "%q does not apply to an unbounded integer", t.op.String())
	return value{}
}

// factor returns the operand of t that must be a constant.
func (e *encoder) factor(t, operand *term) int64 {
	if e.isUnbounded(operand) || !e.integer(operand).IsConstant() {
		e.fail(t.at, "this arithmetic is not linear: with an unbounded integer, %q takes only a constant", t.op.String())
	}
	factor := e.integer(operand).Low
	if factor.CmpAbs(big.NewInt(integer.MaxFactor)) > 0 {
		e.fail(operand.at, "this exceeds the limit of %d for a factor or divisor of an unbounded integer", int64(integer.MaxFactor))
	}
	return factor.Int64()
}

// divideUnbounded divides as C does.
func (e *encoder) divideUnbounded(t *term, x integer.Number, by int64) value {
	if by == 0 {
		e.risk(t, circuit.True, "division by zero")
		return value{number: bitvec.Number(0)}
	}
	n, size := e.numbers, max(by, -by)
	if t.op == opMod {
		if wrapped := e.wrapOnce(x, big.NewInt(size)); wrapped != nil {
			return numberValue(wrapped)
		}
	}
	remainder := n.Mod(x, size)
	wraps := e.And(n.Negative(x), e.Equal(remainder, bitvec.Number(0)).Not())
	if t.op == opMod {
		return value{number: e.Builder.Ite(wraps, e.Sub(remainder, bitvec.Constant(big.NewInt(size))), remainder)}
	}
	return numberValue(n.Times(by/size, n.Plus(n.Divide(x, size), 1, integer.Bounded(bitvec.Unsigned(bitvec.Word{wraps})))))
}

// wrapOnce returns x mod size as a choice of two, if the ranges that its integers stand for let it wrap at most once, and else nil.
// A clock that starts again from 0 then needs no remainder.
func (e *encoder) wrapOnce(x integer.Number, size *big.Int) integer.Number {
	c := x[0]
	if len(x) > 1 || len(c.Form) != 1 || c.Form[0].Factor != 1 || c.Divisor != 1 || e.observed != nil {
		return nil
	}
	v := e.variables[c.Form[0].Symbol.Variable()]
	if v.Low == nil {
		return nil
	}
	low, high := new(big.Int).Add(v.Low, c.Offset.Low), new(big.Int).Add(v.High, c.Offset.High)
	if low.Cmp(new(big.Int).Neg(size)) <= 0 || high.Cmp(new(big.Int).Lsh(size, 1)) >= 0 {
		return nil
	}
	before, after := x, e.numbers.Plus(x, -1, integer.Constant(size))
	if low.Cmp(offset(size, -1)) == 0 {
		before = integer.Constant(low)
	}
	if high.Cmp(size) == 0 {
		after = integer.Constant(new(big.Int))
	}
	return e.numbers.Ite(e.numbers.Less(x, integer.Constant(size)), before, after)
}

// addInteger completes a variable that is an integer. One that stands for a wide number keeps to that range.
func (g *gameEncoder) addInteger(v *variable) {
	if g.model.Integers == nil {
		g.model.Integers = &model.Integers{Readings: g.numbers.Readings, Assigned: map[integer.Symbol]integer.Number{}}
	}
	s, now := &g.sides[v.player], integer.SymbolOf(v.id, false)
	if v.input {
		s.laterIntegers, s.inputTypes = append(s.laterIntegers, now), append(s.inputTypes, g.fitsRange(v, false))
		return
	}
	s.firstIntegers, s.laterIntegers, s.types = append(s.firstIntegers, now), append(s.laterIntegers, now.Next()), append(s.types, g.fitsRange(v, false))
	if v.frozen {
		g.model.Integers.Assigned[now.Next()] = integer.Of(now)
	}
}

func (g *gameEncoder) fitsRange(v *variable, next bool) circuit.Lit {
	if v.Kind != model.Integer || v.Low == nil {
		return circuit.True
	}
	return g.inRange(integer.Of(integer.SymbolOf(v.id, next)), v.Low, v.High)
}

// readThroughIntegers returns the integers that some conditions read, and marks the bits that their equations hide.
func (g *gameEncoder) readThroughIntegers(conditions []circuit.Lit, bits map[circuit.Lit]bool) map[model.VariableID]bool {
	read := map[model.VariableID]bool{}
	if g.model.Integers == nil {
		return read
	}
	for _, r := range g.numbers.Readings.In(g.Circuit, conditions...) {
		for _, a := range r.Form {
			read[model.VariableID(a.Symbol.Variable())] = true
		}
		for _, bit := range g.Support(r.Offset.Bits...) {
			bits[bit] = true
		}
	}
	return read
}

// assignInteger returns what an assignment to an integer asks of a move. A player's own init or next is a definition, and asks nothing.
func (g *gameEncoder) assignInteger(r rule) (holds circuit.Lit) {
	if r.value.typ.set || r.player != r.target.variable.player {
		return g.contains(r.value, r.target)
	}
	g.model.Integers.Assigned[g.symbol(r.target)] = g.number(r.value)
	if r.role != RoleInvar {
		return circuit.True
	}
	g.model.Integers.Assigned[g.symbol(r.target).Next()] = g.toNext().Number(g.number(r.value))
	return g.contains(r.value, r.target)
}

// toNext rewrites what reads the current state to read the next one.
func (g *gameEncoder) toNext() *integer.Rewriter {
	return g.numbers.Rewriter(integer.Substitution{
		Symbol: func(s integer.Symbol) integer.Number { return integer.Of(s.Next()) },
		Input: func(bit circuit.Lit) (circuit.Lit, bool) {
			next, isState := g.later[bit]
			return next, isState
		},
	})
}

// asIntegers returns the way to read a game anew with its wide ranges as integers, or nil unless a range in the state takes part in a sum.
func asIntegers(of *model.Model, p *program, read func(context.Context) *checked) *model.Rereading {
	widest := 0
	for _, sum := range p.terms {
		for _, t := range sum.args {
			if (sum.op == opAdd || sum.op == opSubtract) && t.op == opVariable && t.variable.Kind == model.Range && !t.variable.input {
				widest = max(widest, t.variable.Width)
			}
		}
	}
	if widest == 0 {
		return nil
	}
	return &model.Rereading{Of: of, Widest: widest, Read: func(ctx context.Context, bits int) (m *model.Model, err error) {
		defer limit.Recover(&err)
		p := read(ctx)
		for _, v := range p.variables {
			if v.Kind == model.Range && v.Width >= bits {
				v.Kind, v.Width = model.Integer, 0
			}
		}
		p.dag = nil
		m = encode(p).model
		m.Faults = nil
		return m, nil
	}}
}
