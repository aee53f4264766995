package smvtest

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// clockGame draws a game in which two small clocks race.
type clockGame struct {
	*rand.Rand
	// unit is about the divisor of the constants, in steps, and nudge is added to some of them.
	unit, nudge int
	clocks      [2]clock
	arena       bool
	// race has x run while on holds and y all the time, and asks which gets somewhere first.
	race bool
}

// clock counts from first, by speed, up or down.
type clock struct {
	name               string
	first, speed, sign int
}

// units is how many times its unit a clock can run.
const units = 3

func one[T any](r *rand.Rand, list ...T) T { return list[r.IntN(len(list))] }

// Clocks returns a seeded game of two clocks that are held, reset and compared near multiples of a divisor, so that one round may decide it.
// The games of one seed differ only in that nudge is added to some constants.
func Clocks(seed uint64, nudge int) string {
	g := &clockGame{Rand: rand.New(rand.NewPCG(seed, 5)), nudge: nudge}
	g.unit, g.arena, g.race = one(g.Rand, 2, 5, 9, 9, 10), g.IntN(5) == 0, seed%2 == 1
	speed := one(g.Rand, 1, 1, 1, 2, 3)
	for i, name := range []string{"x", "y"} {
		g.clocks[i] = clock{name, one(g.Rand, 0, 0, 0, 1, -7), one(g.Rand, speed, speed, speed, 1), one(g.Rand, 1, 1, -1)}
	}
	var text strings.Builder
	if g.arena {
		text.WriteString("ARENA VAR a : boolean; turn : boolean; OWNER turn INIT turn TRANS next(turn) = !turn & (turn ? next(b) = b : next(a) = a)\n")
	} else {
		text.WriteString("GAME PLAYER_1 VAR a : boolean;\nPLAYER_2\n")
	}
	stops, starts := g.event(), g.event()
	if g.race {
		stops, starts = one(g.Rand, "FALSE", g.past(g.clocks[0], 2)), one(g.Rand, "next(a)", "next(b)", "FALSE")+" | "+g.past(g.clocks[1], 1)
	}
	fmt.Fprintf(&text, "VAR b : boolean; on : boolean; INIT !on ASSIGN next(on) := on ? !(%s) : %s;\n", stops, starts)
	pause := one(g.Rand, "FALSE", "FALSE", "FALSE", "next(on) != on", "next(a) & !a", "next(b) & !b")
	for _, c := range g.clocks {
		text.WriteString(g.rules(c, pause))
	}
	p, q := g.reading(g.clocks[0]), g.reading(g.clocks[1])
	if g.race {
		p, q = g.past(g.clocks[0], one(g.Rand, 1, 1, 2, 3)), "!("+g.past(g.clocks[1], one(g.Rand, 2, 3, 3))+")"
	}
	both := fmt.Sprintf("%s & %s%s", p, q, one(g.Rand, "", "", " & on"))
	kind := one(g.Rand, "REACHTARGET %s "+both, "AVOIDTARGET %s "+both, "AVOIDTARGET %s "+p+" & on", "BUCHIGAME %s ("+both+")",
		"GENREACTIVITY %s ("+p+") -> ("+q+")", "ELGAME %s Fin("+both+")", "LTLGAME %s G ("+p+" -> F "+q+")")
	if g.race {
		kind = one(g.Rand, "REACHTARGET %s ", "AVOIDTARGET %s ") + both
	}
	fmt.Fprintf(&text, kind+"\n", one(g.Rand, "PLAYER_1", "PLAYER_2"))
	return text.String()
}

// after returns a clock's value after some steps.
func (c clock) after(steps int) int { return c.first + c.sign*c.speed*steps }

// reading compares a clock with about a multiple of the unit, which may depend on the state.
func (g *clockGame) reading(c clock) string {
	steps := (1+g.IntN(units))*g.unit + one(g.Rand, 0, 0, 0, 1, -1) + g.IntN(2)*g.nudge
	constant := fmt.Sprint(c.after(steps))
	if g.IntN(5) == 0 {
		constant = fmt.Sprintf("(on ? %s : %d)", constant, one(g.Rand, c.after(g.unit), 200, -200))
	}
	return fmt.Sprintf("%s %s %s", c.name, one(g.Rand, ">=", ">=", ">", "<=", "<", "="), constant)
}

// past says that a clock has run for about some units.
func (g *clockGame) past(c clock, units int) string {
	return fmt.Sprintf("%d * %s >= %d", c.sign, c.name, c.sign*c.after(units*g.unit+one(g.Rand, 0, 0, 1, -1)+g.nudge))
}

// event is a choice, a reading, or both.
func (g *clockGame) event() string {
	choice, reading := one(g.Rand, "next(a)", "next(b)"), g.reading(g.clocks[g.IntN(2)])
	return one(g.Rand, choice, reading, choice+" & "+reading, choice+" & "+reading)
}

// rules declares a clock, as a function or as a relation.
func (g *clockGame) rules(c clock, pause string) string {
	last := c.after(units*g.unit + 2)
	low, high := min(c.first, last), max(c.first, last)
	within := func(value string) string { return fmt.Sprintf("max(%d, min(%s, %d))", low, value, high) }
	step := func(by int) string { return within(fmt.Sprintf("%s + %d", c.name, c.sign*by)) }
	ticks := step(c.speed)
	if size := high - low + 1; g.IntN(4) == 0 && !g.race {
		ticks = fmt.Sprintf("(%s + %d) mod %d + %d", c.name, (c.sign*c.speed+size)%size-low, size, low)
	}
	again := func() string { return fmt.Sprint(c.after(one(g.Rand, 0, 0, 0, 0, 1, g.unit))) }
	restart := one(g.Rand, "FALSE", "next(on) != on", "!on", "on & !next(on)", g.event(), fmt.Sprint(c.name, " = ", last))
	other := one(g.Rand, c.name, c.name, again(), step(-c.speed), step(1), within(g.clocks[g.IntN(2)].name))
	seldom, first := one(g.Rand, "FALSE", "FALSE", "FALSE", "on", g.event()), one(g.Rand, c.name+" = "+again(), c.name+" = "+again(), "TRUE")
	if g.race {
		restart, seldom, first = map[string]string{"x": "!on", "y": "FALSE"}[c.name], "FALSE", fmt.Sprint(c.name, " = ", c.first)
	}
	value := fmt.Sprintf("case %s : %s; %s : %s; %s : %s; TRUE : %s; esac",
		restart, again(), pause, c.name, seldom, other, ticks)
	text := fmt.Sprintf("VAR %s : %d..%d; INIT %s\n", c.name, low, high, first)
	if g.IntN(4) == 0 {
		return text + fmt.Sprintf("TRANS next(%s) = %s\n", c.name, value)
	}
	return text + fmt.Sprintf("ASSIGN next(%s) := %s;\n", c.name, value)
}
