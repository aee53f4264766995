package unbounded

import (
	"context"
	"math/big"
	"slices"

	"github.com/lariat-solver/lariat/bdd"
	"github.com/lariat-solver/lariat/game"
	"github.com/lariat-solver/lariat/internal/game/bitvec"
	"github.com/lariat-solver/lariat/internal/game/circuit"
	"github.com/lariat-solver/lariat/internal/game/integer"
	"github.com/lariat-solver/lariat/internal/game/model"
	"github.com/lariat-solver/lariat/internal/limit"
	"github.com/lariat-solver/lariat/internal/support/turns"
)

// attempt is one try to prove that a player wins a specification.
type attempt struct {
	precision
	*integer.Builder
	ctx    context.Context
	oracle *oracle
	game   *model.Model
	spec   model.Spec
	prover game.Player
	// constants gives, by variable, those of all the variables that it meets, in rising order.
	constants [][]run

	start, round *phase
	goal, trap   circuit.Lit // for the prover
	// confined holds the first bit of each choice of a constant that the rules keep within a run.
	confined []circuit.Lit
	// tracked holds the terms over the state.
	tracked pool
	// finite is the finite game, in which the prover is player 2.
	finite *model.Model
	// memory holds the bits that measure setbacks and periods.
	memory []*memoryBit
	// clocks are the terms that periods tie together, and period is the rounds of one, or nil.
	clocks  []*clock
	period  *big.Int
	periods *periods
	// names are the bits by which the prover says which terms it watches, and nextNames its choices for them.
	names, nextNames []circuit.Lit
}

// phase is the start, or a round.
type phase struct {
	isStart bool
	stages  []*stage
	colours []circuit.Lit
	// values gives each chosen symbol, over the state and the inputs.
	values map[integer.Symbol]integer.Number
	// stageOf says where each symbol is chosen.
	stageOf map[integer.Symbol]int
	// observed holds the terms that read an input.
	observed pool
}

// stage is a layer of the game. Its inputs are the integers that the opponent picks freely.
type stage struct {
	own        circuit.Lit // where the prover picks
	choices    []circuit.Lit
	constraint circuit.Lit
	inputs     []integer.Symbol
	// added are the further choices of the finite game. Selectors gives what the opponent's real move makes of some of their bits.
	added     []bitvec.Int
	selectors map[circuit.Lit]circuit.Lit
}

// newAttempt makes the finite game.
func newAttempt(ctx context.Context, m *model.Model, spec int, prover game.Player, p precision, config bdd.Config) *attempt {
	m = m.Only(spec, m.Circuit)
	a := &attempt{
		precision: p, Builder: integer.NewBuilder(m.Circuit.Clone(), m.Integers.Readings),
		ctx: ctx, game: m, spec: m.Specs[spec], prover: prover, constants: constantsOf(m),
	}
	manager := bdd.New(ctx, config)
	defer manager.Close()
	a.oracle = newOracle(manager, a.Circuit)
	a.Possible = a.oracle.possible
	a.start, a.round = a.newPhase(m.Start, true), a.newPhase(m.Round, false)
	ends := a.byClamps().Lits([]circuit.Lit{a.spec.Goal, a.spec.Trap})
	if a.goal, a.trap = ends[0], ends[1]; prover != a.spec.Player {
		a.goal, a.trap = a.trap, a.goal
	}
	for _, p := range a.phases() {
		a.eliminateAll(p)
	}
	a.discover()
	a.abstract()
	a.oracle, a.Possible = nil, nil
	return a
}

// gateWork is about what it takes to make or to walk a gate, in steps of a BDD operation.
const gateWork = 2

// spend reports the work of a pass over the circuit, and ends the attempt if its answer is no longer wanted.
func (a *attempt) spend() {
	limit.Check(a.ctx)
	turns.Spend(a.ctx, turns.Work(gateWork*a.Circuit.Len()))
}

// replace sets some inputs in a literal, and leaves the offsets of its equations as they are.
func (a *attempt) replace(by map[circuit.Node]circuit.Lit, l circuit.Lit) circuit.Lit {
	a.spend()
	return a.Circuit.Replace(by, l)[0]
}

func (a *attempt) phases() []*phase { return []*phase{a.start, a.round} }

func (a *attempt) byClamps() *integer.Rewriter {
	return a.Rewriter(integer.Substitution{ByClamps: func(integer.Form) bool { return true }})
}

// newPhase copies some layers, and puts the assigned values in place of their symbols.
func (a *attempt) newPhase(layers []model.Layer, isStart bool) *phase {
	p := &phase{isStart: isStart, values: map[integer.Symbol]integer.Number{}, stageOf: map[integer.Symbol]int{}}
	if !isStart {
		p.colours = a.spec.Colours
	}
	for i, l := range layers {
		own := l.Player1Owns.NotIf(a.prover == game.Player2)
		if isStart {
			own = circuit.Constant(a.game.StartOwner(l, a.spec) == a.prover)
		}
		p.stages = append(p.stages, &stage{own: own, choices: l.Choices, constraint: l.Constraint, selectors: map[circuit.Lit]circuit.Lit{}})
		for _, s := range l.Integers {
			p.values[s], p.stageOf[s] = integer.Of(s), i
		}
	}
	var w *integer.Rewriter
	assigned := map[integer.Symbol]integer.Number{}
	w = a.Rewriter(integer.Substitution{
		ByClamps: func(f integer.Form) bool { return !f.Reads(p.chooses) },
		Symbol: func(s integer.Symbol) integer.Number {
			if value := a.game.Integers.Assigned[s]; value != nil && p.chooses(s) && assigned[s] == nil {
				assigned[s] = w.Number(value)
			}
			return assigned[s]
		},
	})
	p.rewrite(w)
	return p
}

func (p *phase) chooses(s integer.Symbol) bool { return p.values[s] != nil }

// after returns the value that a state variable's symbol has once the phase is over.
func (p *phase) after(s integer.Symbol) integer.Number {
	if p.isStart {
		return p.values[s]
	}
	return p.values[s.Next()]
}

// lastStage returns the stage after which a form has its value, or -1 if it reads only the state.
func (p *phase) lastStage(f integer.Form) int {
	last := -1
	for _, addend := range f {
		if p.chooses(addend.Symbol) {
			last = max(last, p.stageOf[addend.Symbol])
		}
	}
	return last
}

func (p *phase) rewrite(w *integer.Rewriter) {
	for _, st := range p.stages {
		st.own, st.constraint = w.Lit(st.own), w.Lit(st.constraint)
	}
	for _, s := range sortedKeys(p.values) {
		p.values[s] = w.Number(p.values[s])
	}
	p.colours = w.Lits(p.colours)
}

// conditions returns all that decides the phase, but for the integers' values.
func (p *phase) conditions() []circuit.Lit {
	lits := slices.Clone(p.colours)
	for _, st := range p.stages {
		lits = append(lits, st.own, st.constraint)
	}
	return lits
}

// roundConditions returns all that decides a round, or ends the play.
func (a *attempt) roundConditions() []circuit.Lit {
	return append(a.round.conditions(), a.goal, a.trap)
}

// newNumber returns a number of fresh inputs, from 0 to last.
func newNumber(c *circuit.Circuit, last *big.Int) bitvec.Int {
	x := bitvec.Int{Low: new(big.Int), High: last}
	for range last.BitLen() {
		x.Bits = append(x.Bits, c.Input())
	}
	return x
}

// constantsOf returns, by variable, the constants and their negations of all variables that are linked to it by a reading or an assignment.
func constantsOf(m *model.Model) [][]run {
	linked := model.NewPartition(len(m.Variables))
	own := map[model.VariableID][]run{}
	note := func(first integer.Symbol, f integer.Form, r run) {
		id := model.VariableID(first.Variable())
		for _, addend := range f {
			linked.Join(id, model.VariableID(addend.Symbol.Variable()))
		}
		own[id] = append(own[id], run{r.low, r.low}, run{r.high, r.high})
	}
	for _, r := range m.Integers.Readings {
		note(r.Form[0].Symbol, r.Form, runOf(r))
	}
	for s, value := range m.Integers.Assigned {
		for _, c := range value {
			note(s, c.Form, run{c.Offset.Low, c.Offset.High})
		}
	}
	constants := make([][]run, len(linked))
	for id := range model.VariableID(len(linked)) {
		root := linked.Find(id)
		for _, r := range append(own[id], run{new(big.Int), new(big.Int)}) {
			constants[root] = append(constants[root], r, r.times(-1))
		}
	}
	for id := range model.VariableID(len(linked)) {
		root := linked.Find(id)
		constants[root] = joined(constants[root], 2)
		constants[id] = constants[root]
	}
	return constants
}

// borrowedBits is the width of the constants that count for every variable, since one may count the rounds in which another gets there.
const borrowedBits = 7

// magnitude returns the largest constant of all the variables that a symbol's meets, or of the small ones of any.
func (a *attempt) magnitude(s integer.Symbol) *big.Int {
	largest := new(big.Int)
	for variable, constants := range a.constants {
		if own := constants[len(constants)-1].high; own.Cmp(largest) > 0 && (variable == s.Variable() || own.BitLen() <= borrowedBits) {
			largest = own
		}
	}
	return largest
}
