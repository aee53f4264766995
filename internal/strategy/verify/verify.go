package verify

import (
	"context"

	"github.com/lariat-solver/lariat/bdd"
	"github.com/lariat-solver/lariat/game"
	"github.com/lariat-solver/lariat/internal/game/circuit"
	"github.com/lariat-solver/lariat/internal/game/model"
	"github.com/lariat-solver/lariat/internal/limit"
	"github.com/lariat-solver/lariat/internal/strategy/verify/acceptance"
	"github.com/lariat-solver/lariat/internal/strategy/verify/structure"
	"github.com/lariat-solver/lariat/internal/support/turns"
)

// Check returns nil if s wins its specification of m for s.Player, and a [*Rejection] if not.
// Any other error means that a limit was reached.
func Check(ctx context.Context, m *model.Model, s *model.Strategy, config bdd.Config) error {
	return check(ctx, m, s, config, withPlay, usualSplitting())
}

// detail says whether a rejection is worth the search for a losing play, which can take far longer than the proof that there is one.
type detail bool

const withPlay, reasonOnly detail = true, false

// check is [Check], with the rule for when the round is split into events.
func check(ctx context.Context, m *model.Model, s *model.Strategy, config bdd.Config, detail detail, usual splitting) (err error) {
	defer limit.Recover(&err)
	limit.MeterOf(ctx).Enter(limit.Verifying)
	if m.Integers != nil {
		return checkIntegers(ctx, m, s, config)
	}
	shape := structure.RoundOf(m, s.Spec)
	s = besideMonitor(ctx, m, shape, s, config)
	listingShare := turns.Usual / 3
	if s.Region != circuit.True { // it is seldom small enough to list
		listingShare = turns.Usual / 16
	}
	var prepared, split bool // by the first method
	ifSplit := func(other splitting) func(context.Context) {
		return func(ctx context.Context) {
			for !prepared {
				turns.Spend(ctx, listingStarts)
			}
			if !split {
				limit.Abort(turns.ErrUnsuited)
			}
			manager := bdd.New(ctx, config)
			defer manager.Close()
			newProduct(ctx, manager, newWiring(m, shape, s), other).check()
		}
	}
	return first(ctx,
		method{share: turns.Usual, run: func(ctx context.Context) {
			defer func() { prepared = true }() // also at a limit
			manager := bdd.New(ctx, config)
			defer manager.Close()
			p := newProduct(ctx, manager, newWiring(m, shape, s), usual)
			p.terse = detail == reasonOnly
			p.checkStart()
			p.findEvents()
			prepared, split = true, p.events != nil
			p.checkRounds()
		}},
		// Chaining goes astray against the flow of a pipeline, and on some strategies that were found breadth first.
		method{share: turns.Usual / 2, after: othersStart, run: ifSplit(downwardSplitting())},
		method{share: turns.Usual / 2, after: othersStart, run: ifSplit(noSplitting())},
		// Composing a strategy with the functions that it reads can blow up.
		method{share: turns.Usual, after: othersStart, run: func(ctx context.Context) {
			w := newWiring(m, shape, s)
			if split || !w.readsOpponentsFunctions() {
				limit.Abort(turns.ErrUnsuited)
			}
			manager := bdd.New(ctx, config)
			defer manager.Close()
			newProduct(ctx, manager, w.asRelations(), noSplitting()).check()
		}},
		method{share: 2 * turns.Usual, after: listingStarts, run: func(ctx context.Context) {
			timers := timersAmong(m, shape.Survey(), classedBits)
			if len(timers) < fewestClassed {
				limit.Abort(turns.ErrUnsuited)
			}
			newWiring(m, shape, s).checkByClasses(ctx, timers, leastSaving, config)
		}},
		method{share: listingShare, after: listingStarts, run: func(ctx context.Context) {
			newWiring(m, shape, s).checkByListing(ctx, config.Memory)
		}})
}

// The work of the first method after which it takes turns with a listing of the states, and with the other forms of the round.
const listingStarts, othersStart = 1 << 18, 1 << 20

// method is a way to check a strategy. It returns if the strategy wins, and else aborts.
type method struct {
	share turns.Share
	after turns.Work
	run   func(context.Context)
}

// first lets methods take turns, and returns the result of the first that has one.
func first(ctx context.Context, methods ...method) error {
	var contenders []turns.Contender[struct{}]
	for _, m := range methods {
		contenders = append(contenders, turns.Contender[struct{}]{Share: m.share, After: m.after, Run: func(ctx context.Context) (struct{}, error) {
			m.run(ctx)
			return struct{}{}, nil
		}})
	}
	_, err := turns.First(ctx, nil, contenders...)
	return err
}

func (p *product) check() {
	p.checkStart()
	p.findEvents()
	p.checkRounds()
}

// checkRounds checks all but the first moves.
func (p *product) checkRounds() {
	if p.claimsRegion() {
		p.checkPlays(p.And(p.ongoing, p.region))
	} else {
		p.checkWithoutRegion()
	}
}

// checkWithoutRegion alternates between two methods with growing budgets. Finding the
// reachable states first suits automata; working backwards from the flaws suits circuits.
// Once that has passed the moves, it is the likelier to pass the cycles too, and gets the larger share;
// but not beside a formula's automata, which plays show in few of their combinations.
func (p *product) checkWithoutRegion() {
	all := p.graph(p.ongoing)
	reachable := p.And(p.initial, p.ongoing)
	forwards := func() { reachable = all.reachableFrom(reachable) }
	if p.events != nil {
		forwards = func() { all.reachableByEvents(&reachable) }
	}
	movesPass, share := false, int64(256)
	if p.model.Stateless || len(p.shape.Monitor) > 0 {
		share = 1
	}
	for work := int64(1 << 18); !p.Within(work, forwards); work *= 4 {
		movesPass = movesPass || p.Within(work, all.checkMoves)
		if movesPass && p.Within(share*work, all.checkCycles) {
			return
		}
	}
	p.checkPlays(reachable)
}

func (p *product) checkStart() {
	for f := range p.flaws(true) {
		if choices, found := p.pick(p.conjoin(f.conjuncts(), p.True())); found {
			limit.Abort(&Rejection{Reason: atTheStart + f.reason, Play: []Step{{Move: p.describe(f.shown, choices)}}, Loop: noLoop})
		}
	}
}

// checkPlays looks for flaws among the given ongoing states, which hold every one that a play visits.
func (p *product) checkPlays(states bdd.BDD) {
	g := p.graph(states)
	g.checkMoves()
	g.checkCycles()
}

func (g *graph) checkMoves() {
	p := g.product
	for f := range p.flaws(false) {
		flawed := g.sourcesOnce(f.play, f.fault)
		if r := g.playTo(flawed, inTheLastState+f.reason); r != nil {
			choices, _ := p.pick(p.conjoin(f.conjuncts(), r.last))
			r.Play[len(r.Play)-1].Move = p.describe(f.shown, choices)
			limit.Abort(r.Rejection)
		}
	}
	g.reject(p.lost, endsLost)
	if outside := p.Not(p.region); p.Intersects(p.initial, outside) || !g.predecessors(outside, p.True()).IsFalse() {
		ends := p.functions(nil, p.goal, p.trap)
		g.reject(ends[1], endsLost)
		g.reject(p.Diff(outside, ends[0]), leavesRegion)
	}
}

// reject ends the check if a play reaches target.
func (g *graph) reject(target bdd.BDD, reason string) {
	if r := g.playTo(target, reason); r != nil {
		limit.Abort(r.Rejection)
	}
}

func (g *graph) checkCycles() {
	if losing := acceptance.Without(g.losing, func(game.Colour) bool { return false }); losing.Op == game.OpOr && len(losing.Operands) == 0 {
		return
	}
	if g.usesCuts = len(g.strategy.Cuts) > 0 && !g.waitsAreShort(); g.usesCuts {
		g.cuts = g.functions(nil, g.strategy.Cuts...)
	}
	g.part(g.And(g.states, g.lasting()), g.edges).allLosingCycles(g.losing, func(core *graph) {
		if r := g.lasso(core); r != nil {
			limit.Abort(r)
		}
	})
}
