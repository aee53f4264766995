package verify

import (
	"context"
	"math"

	"github.com/lariat-solver/lariat/bdd"
	"github.com/lariat-solver/lariat/internal/game/model"
	"github.com/lariat-solver/lariat/internal/limit"
	"github.com/lariat-solver/lariat/internal/strategy/verify/structure"
)

// CheckBackwardsBySquaring is [Check] by the methods that only large games need.
func CheckBackwardsBySquaring(ctx context.Context, m *model.Model, s *model.Strategy) (err error) {
	defer limit.Recover(&err)
	manager := bdd.New(ctx, bdd.Config{})
	defer manager.Close()
	p := newProduct(ctx, manager, newWiring(m, structure.RoundOf(m, s.Spec), s), usualSplitting())
	p.patience, p.firstBudget, p.largeMove = 1, 1, 1
	p.checkStart()
	p.checkPlays(p.And(p.ongoing, p.region))
	return nil
}

// CheckByListing is [Check] by a listing of the states alone.
func CheckByListing(ctx context.Context, m *model.Model, s *model.Strategy) (err error) {
	defer limit.Recover(&err)
	newWiring(m, structure.RoundOf(m, s.Spec), s).checkByListing(ctx, 0)
	return nil
}

// CheckByEvents is [Check] by BDDs alone, with the round split however little that gains. It reports whether it was split.
func CheckByEvents(ctx context.Context, m *model.Model, s *model.Strategy) (split bool, err error) {
	defer limit.Recover(&err)
	manager := bdd.New(ctx, bdd.Config{})
	defer manager.Close()
	p := newProduct(ctx, manager, newWiring(m, structure.RoundOf(m, s.Spec), s), splitting{fewestEvents: 2, mostChanged: 1})
	defer func() { split = p.events != nil }()
	p.check()
	return false, nil
}

// CheckByRelations is [Check] by BDDs alone, with the opponent's functions as rules.
func CheckByRelations(ctx context.Context, m *model.Model, s *model.Strategy) (err error) {
	defer limit.Recover(&err)
	manager := bdd.New(ctx, bdd.Config{})
	defer manager.Close()
	shape := structure.RoundOf(m, s.Spec)
	newProduct(ctx, manager, newWiring(m, shape, besideMonitor(ctx, m, shape, s, bdd.Config{})).asRelations(), noSplitting()).check()
	return nil
}

// CheckByClasses is [Check] by the classes of some variables alone, however little that saves.
func CheckByClasses(ctx context.Context, m *model.Model, s *model.Strategy, timers []model.VariableID) (err error) {
	defer limit.Recover(&err)
	shape := structure.RoundOf(m, s.Spec)
	newWiring(m, shape, besideMonitor(ctx, m, shape, s, bdd.Config{})).checkByClasses(ctx, timers, math.MinInt, bdd.Config{})
	return nil
}
