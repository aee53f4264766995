package numeric

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/lariat-solver/lariat/game"
	"github.com/lariat-solver/lariat/internal/game/bitvec"
	"github.com/lariat-solver/lariat/internal/game/circuit"
	"github.com/lariat-solver/lariat/internal/game/integer"
	"github.com/lariat-solver/lariat/internal/game/model"
	"github.com/lariat-solver/lariat/internal/limit"
	"github.com/lariat-solver/lariat/internal/strategy/verify/acceptance"
	"github.com/lariat-solver/lariat/internal/strategy/verify/structure"
)

// proof is the finite game in the making.
type proof struct {
	*integer.Builder
	ctx      context.Context
	game     *model.Model
	strategy *model.Strategy
	// clamps says each equation by clamps, and cells then computes each reading from its gauge.
	clamps, cells *integer.Rewriter
	gauges        []*gauge
	byForm        map[gaugeKey]*gauge
	start, round  *moment
	Finite
	// added holds the new variables.
	added []model.Variable
}

// moment is the start or a round.
type moment struct {
	isStart bool
	layers  []model.Layer
	layer   map[integer.Symbol]int
	// defining gives the equations that can stand for a chosen symbol, and fixed says that one of them always holds.
	defining map[integer.Symbol][]*equation
	fixed    map[integer.Symbol]bool
	// all lists the equations, and ofStrategy gives those of the strategy by layer.
	all        []*equation
	ofStrategy map[int][]*equation
}

// layerOf returns the layer after which a form has its value, or -1 for one over the state.
func (at *moment) layerOf(f integer.Form) int {
	last := -1
	for _, a := range f {
		if i, chosen := at.layer[a.Symbol]; chosen {
			last = max(last, i)
		}
	}
	return last
}

func (p *proof) isChosen(s integer.Symbol) bool {
	_, chosen := p.round.layer[s]
	return chosen
}

func (p *proof) poll() { limit.Check(p.ctx) }

// Proof returns a finite game that the strategy wins only if it wins the real one. The strategy must not be [Malformed].
// Slack is 0 or one less than a power of two. It is how far a form may move back on its way to a bound.
func Proof(ctx context.Context, m *model.Model, s *model.Strategy, slack int64) Finite {
	p := &proof{Builder: integer.NewBuilder(s.Circuit.Clone(), s.Integers.Readings), ctx: ctx, game: m, strategy: s, byForm: map[gaugeKey]*gauge{}}
	p.clamps = p.Rewriter(integer.Substitution{ByClamps: func(integer.Form) bool { return true }})
	p.cells = p.Rewriter(integer.Substitution{Input: p.readOff})
	p.start, p.round = p.newMoment(m.Start, true), p.newMoment(m.Round, false)
	changes := p.findGauges(slack)
	p.declareGauges()
	spec := m.Specs[s.Spec]
	spec.Goal, spec.Trap, spec.Colours, spec.Goals = p.lit(spec.Goal), p.lit(spec.Trap), p.lits(spec.Colours), nil
	p.Model = &model.Model{Circuit: p.Circuit, PlayersPickState: true, Interleave: slices.Clone(m.Interleave)}
	p.Strategy = &model.Strategy{
		Player: s.Player, Circuit: p.Circuit, Region: p.lit(s.Region), Cuts: p.lits(s.Cuts), Order: s.Order,
		Start: map[circuit.Lit]circuit.Lit{}, Moves: map[circuit.Lit]circuit.Lit{},
	}
	for _, latch := range s.Memory {
		p.Strategy.Memory = append(p.Strategy.Memory, model.Latch{Bit: latch.Bit, Next: p.lit(latch.Next)})
	}
	p.Model.Start, p.Model.Round = p.layers(p.start, s.Start, p.Strategy.Start), p.layers(p.round, s.Moves, p.Strategy.Moves)
	p.excuseEndlessApproaches(&spec, changes, slack)
	p.Model.Specs = []model.Spec{spec}
	p.finish()
	return p.Finite
}

func (p *proof) lit(l circuit.Lit) circuit.Lit { return p.cells.Lit(p.clamps.Lit(l)) }

func (p *proof) lits(lits []circuit.Lit) []circuit.Lit { return p.cells.Lits(p.clamps.Lits(lits)) }

// newMoment gathers the equations: of the assignments, of the strategy's values, and those that the opponent's rules read.
func (p *proof) newMoment(layers []model.Layer, isStart bool) *moment {
	at := &moment{
		isStart: isStart, layers: layers, layer: map[integer.Symbol]int{},
		defining: map[integer.Symbol][]*equation{}, fixed: map[integer.Symbol]bool{}, ofStrategy: map[int][]*equation{},
	}
	for i, l := range layers {
		own := owns(p.game, p.strategy, l, isStart)
		define := func(s integer.Symbol, where circuit.Lit, value integer.Number) (added []*equation) {
			for _, c := range value {
				added = append(added, &equation{p.Circuit.And(where, c.When), c.Form.Plus(-c.Divisor, integer.Form{{Symbol: s, Factor: 1}}), c.Offset})
			}
			at.defining[s], at.fixed[s], at.all = append(at.defining[s], added...), where == circuit.True, append(at.all, added...)
			return added
		}
		for _, s := range l.Integers {
			if at.layer[s] = i; p.game.Integers.Assigned[s] != nil {
				define(s, circuit.True, p.game.Integers.Assigned[s])
			} else if own != circuit.False {
				at.ofStrategy[i] = append(at.ofStrategy[i], define(s, own, p.strategy.Integers.Values[s])...)
			}
		}
		for _, r := range p.Readings.In(p.Circuit, l.Constraint) {
			if r.Kind != integer.Equation || own == circuit.True || at.layerOf(r.Form) != i {
				continue
			}
			e := &equation{p.Circuit.And(own.Not(), r.Holds()), r.Form, r.Offset}
			at.all = append(at.all, e)
			for _, s := range l.Integers {
				if !at.fixed[s] && r.Form.Reads(func(read integer.Symbol) bool { return read == s || at.fixed[read] && at.layer[read] == i }) {
					at.defining[s] = append(at.defining[s], e)
				}
			}
		}
	}
	for s, equations := range at.defining {
		at.defining[s] = slices.DeleteFunc(equations, func(e *equation) bool { return e.form.Factor(s) == 0 })
	}
	return at
}

// findGauges adds a gauge for all that is read, and returns for each live form over the state that of its change.
func (p *proof) findGauges(slack int64) map[*gauge]*gauge {
	m, s := p.game, p.strategy
	spec := m.Specs[s.Spec]
	for _, at := range []*moment{p.round, p.start} {
		var lits []circuit.Lit
		for _, l := range at.layers {
			// Each rule is translated alone, and may read more than is left of it in the whole.
			lits = append(append(lits, l.Player1Owns), structure.Conjuncts(p.Circuit, l.Constraint)...)
			for _, bit := range l.Choices {
				lits = append(lits, s.Start[bit], s.Moves[bit])
			}
		}
		for _, e := range at.all {
			lits = append(append(lits, e.guard), e.offset.Bits...)
		}
		p.watch(!at.isStart, p.clamps.Lits(lits)...)
	}
	lits := slices.Concat([]circuit.Lit{m.Valid, spec.Goal, spec.Trap, s.Region}, spec.Colours, s.Cuts)
	for _, latch := range s.Memory {
		lits = append(lits, latch.Next)
	}
	for _, gap := range s.Gaps {
		lits = append(lits, gap.When)
	}
	for _, term := range s.Integers.Terms {
		lits = append(lits, term.Value.Bits...)
	}
	p.watch(true, p.clamps.Lits(lits)...)
	changes := map[*gauge]*gauge{}
	for _, g := range slices.Clone(p.gauges) {
		if g.later != nil && g.live && g.modulus == 0 {
			changes[g] = p.gaugeOf(g.form.Plus(-1, g.later.form), 0) // how much the form falls
			changes[g].isChange = !changes[g].live
			changes[g].cover(big.NewInt(-slack-1), big.NewInt(slack+1))
		}
	}
	return changes
}

// fresh returns a number of new inputs.
func (p *proof) fresh(low, high *big.Int) bitvec.Int {
	x := bitvec.Int{Low: low, High: high}
	for range bitvec.Width(low, high) {
		x.Bits = append(x.Bits, p.Circuit.Input())
	}
	return x
}

func (p *proof) declare(name string, x bitvec.Int, next []circuit.Lit) {
	p.added = append(p.added, model.Variable{Name: name, Type: model.Type{Kind: model.Range, Low: x.Low, High: x.High}, Bits: x.Bits, Next: next, Transient: next == nil})
}

func (p *proof) declareGauges() {
	for _, g := range p.gauges {
		top := big.NewInt(g.modulus - 1)
		if g.modulus == 0 {
			top = g.top()
		}
		g.shows = p.fresh(new(big.Int), top)
	}
	for _, g := range p.gauges {
		name := fmt.Sprintf("band(%s)", g.form.Text(p.game.SymbolName))
		if g.modulus > 0 {
			name = fmt.Sprint(g.form.Text(p.game.SymbolName), " mod ", g.modulus)
		}
		if g.later != nil {
			p.declare(name, g.shows, g.later.shows.Bits)
		} else if !g.isLater {
			p.declare(name, g.shows, nil)
		}
	}
}

// layers makes four of each layer: its bits are chosen; the strategy shows its integers' cases;
// the opponent sets the gauges; and the strategy's player must have met the rules that read those. A last layer is left for the monitors.
func (p *proof) layers(at *moment, moves, into map[circuit.Lit]circuit.Lit) (layers []model.Layer) {
	c := p.Circuit
	own, other := model.OwnedBy(p.strategy.Player), model.OwnedBy(p.strategy.Player.Opponent())
	for _, e := range at.all {
		e.guard, e.offset = p.lit(e.guard), p.cells.Int(p.clamps.Int(e.offset))
	}
	shown := make([][]circuit.Lit, len(at.layers))
	for i := range at.layers {
		for _, e := range at.ofStrategy[i] {
			if !at.isStart && len(p.strategy.Memory) > 0 { // no rule can read the memory
				shown[i] = append(shown[i], p.show(into, &e.guard, &e.offset)...)
			}
		}
	}
	lemmas, monitors := p.lemmasOf(at), p.monitorBits()
	last := model.Layer{Player1Owns: other, Constraint: circuit.True}
	for i, l := range at.layers {
		mine := p.lit(owns(p.game, p.strategy, l, at.isStart))
		bits := model.Layer{Player1Owns: mine.NotIf(own == circuit.False), Constraint: circuit.True}
		gauges, rules := model.Layer{Player1Owns: other, Constraint: circuit.True}, model.Layer{Player1Owns: own, Constraint: circuit.True}
		for _, bit := range l.Choices {
			if monitors[bit] {
				last.Choices = append(last.Choices, bit)
				continue
			}
			if bits.Choices = append(bits.Choices, bit); mine == circuit.False {
				continue
			}
			if move, given := moves[bit]; given {
				into[bit] = p.lit(move)
			}
		}
		for _, rule := range structure.Conjuncts(c, l.Constraint) {
			switch {
			case len(monitors) > 0 && structure.Reads(c, rule, monitors):
				last.Constraint = c.And(last.Constraint, p.lit(rule))
			case slices.ContainsFunc(p.Readings.In(c, rule), func(r *integer.Reading) bool { return at.layerOf(r.Form) == i }):
				gauges.Constraint, rules.Constraint = c.And(gauges.Constraint, c.Or(mine, p.lit(rule))), c.And(rules.Constraint, c.Implies(mine, p.lit(rule)))
			default:
				bits.Constraint = c.And(bits.Constraint, p.lit(rule))
			}
		}
		for _, g := range p.gauges {
			if at.layerOf(g.form) == i && (!at.isStart || g.later != nil) {
				gauges.Choices, gauges.Constraint = append(gauges.Choices, g.shows.Bits...), c.And(gauges.Constraint, p.Bits.Valid(g.shows))
			}
		}
		for _, lemma := range lemmas {
			if at.layerOf(slices.MaxFunc(lemma.forms, func(f, g integer.Form) int { return at.layerOf(f) - at.layerOf(g) })) == i {
				gauges.Constraint = c.And(gauges.Constraint, lemma.holds)
			}
		}
		layers = append(layers, bits, model.Layer{Player1Owns: own, Choices: shown[i], Constraint: circuit.True}, gauges, rules)
	}
	for _, gap := range p.strategy.Gaps {
		if gap.Start == at.isStart {
			if gap.When, gap.Layer = p.lit(gap.When), 4*gap.Layer; gap.Layer == len(layers) {
				gap.Layer++
			}
			p.Strategy.Gaps = append(p.Strategy.Gaps, gap)
		}
	}
	return append(layers, last)
}

// show replaces a guard and an offset by new choices, which the strategy makes equal to them.
func (p *proof) show(moves map[circuit.Lit]circuit.Lit, guard *circuit.Lit, offset *bitvec.Int) (choices []circuit.Lit) {
	copyOf := func(x bitvec.Int) bitvec.Int {
		if x.IsConstant() {
			return x
		}
		shown := p.fresh(x.Low, x.High)
		p.declare(fmt.Sprint("case", len(p.added)), shown, nil)
		for i, bit := range shown.Bits {
			moves[bit], choices = x.Bits[i], append(choices, bit)
		}
		return shown
	}
	if *offset = copyOf(*offset); !guard.IsConstant() {
		*guard = copyOf(bitvec.Unsigned(bitvec.Word{*guard})).Bits[0]
	}
	return choices
}

func (p *proof) monitorBits() map[circuit.Lit]bool {
	bits := map[circuit.Lit]bool{}
	for _, v := range p.game.Variables {
		for _, bit := range slices.Concat(v.Bits, v.Next) {
			if v.Monitor {
				bits[bit] = true
			}
		}
	}
	return bits
}

// excuseEndlessApproaches lets the strategy win the plays in which a form approaches a bound for ever, as no real play does.
// A variable holds how far the form has moved back from its nearest value so far, which then comes nearer again and again.
func (p *proof) excuseEndlessApproaches(spec *model.Spec, falls map[*gauge]*gauge, slack int64) {
	c, start, round := p.Circuit, &p.Model.Start[len(p.Model.Start)-1], &p.Model.Round[len(p.Model.Round)-1]
	var impossible []game.Formula
	for _, g := range p.gauges {
		for _, sign := range []int64{-1, 1} {
			if falls[g] == nil {
				continue
			}
			_, unbounded := p.end(g, sign)
			back, unknown := p.end(falls[g], sign)
			if back = p.Multiple(sign, back); slack > 0 {
				now, next := p.fresh(new(big.Int), big.NewInt(slack)), p.fresh(new(big.Int), big.NewInt(slack))
				p.declare(fmt.Sprint("setback", len(p.added)), now, next.Bits)
				back = p.Bits.Add(back, now)
				start.Choices, start.Constraint = append(start.Choices, now.Bits...), c.And(start.Constraint, c.Any(now.Bits...).Not())
				round.Choices = append(round.Choices, next.Bits...)
				round.Constraint = c.And(round.Constraint, p.Bits.EqualWords(next.Bits, p.Bits.Word(p.Cut(back, now.Low, now.High), len(next.Bits))))
			}
			colour := game.Colour(len(spec.Colours))
			spec.Colours = append(spec.Colours, p.Bits.Less(back, bitvec.Number(0)), c.Any(unbounded, unknown, p.Bits.Less(bitvec.Constant(big.NewInt(slack)), back)))
			impossible = append(impossible, game.And(game.Inf(colour), game.Fin(colour+1)))
		}
	}
	wins := spec.Objective.Formula()
	if spec.Player != p.strategy.Player {
		wins, spec.Player, spec.Goal, spec.Trap = acceptance.Negation(wins), p.strategy.Player, spec.Trap, spec.Goal
	}
	spec.Objective, spec.Assumptions = game.EmersonLei(game.Or(append(impossible, wins)...), len(spec.Colours)), nil
}

// finish lists the variables, and has the opponent keep plays among the states, where real plays stay by themselves.
func (p *proof) finish() {
	m, c := p.Model, p.Circuit
	observed := len(p.game.Observed())
	m.Variables = slices.Concat(p.game.Variables[:observed], p.added, p.game.Variables[observed:])
	m.Valid = p.lit(p.game.Valid)
	var wide []model.VariableID
	toNext := map[circuit.Lit]circuit.Lit{}
	for id, v := range m.Variables {
		if v.Type.Kind == model.Integer {
			m.Variables[id].Type, m.Variables[id].Hidden = model.Type{Kind: model.Enumeration, Symbols: []string{"?"}}, true
		}
		if v.Type.Kind == model.Range && len(v.Bits) >= model.WideBits {
			wide = append(wide, model.VariableID(id))
		}
		for i, bit := range v.Next {
			toNext[v.Bits[i]] = bit
		}
	}
	for _, g := range p.gauges {
		if g.later != nil {
			m.Valid = c.And(m.Valid, p.Bits.Valid(g.shows))
		}
	}
	m.Interleave = append(m.Interleave, wide)
	start, round := &m.Start[len(m.Start)-1], &m.Round[len(m.Round)-1]
	start.Constraint, round.Constraint = c.And(start.Constraint, m.Valid), c.And(round.Constraint, structure.Replacing(c, toNext).Of(m.Valid))
}
