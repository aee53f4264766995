package issy

import (
	"context"
	"strconv"
)

// file is a specification, whose games and formulas must all be won.
type file struct {
	scanner
	variables []*variable
	games     []*game
	formulas  []formula
	declared  map[string]*variable
	macros    map[string]*term
	defined   []*term // the macros, in order
	depth     int
}

type variable struct {
	name           string
	index          int
	boolean, input bool
}

type formula struct{ assumed, asserted []*term }

type game struct {
	kind, first token
	locations   []*location
	named       map[string]*location
	transitions []transition
}

type location struct {
	name   token
	rank   uint64
	domain *term // nil for all states
}

type transition struct {
	from, to token
	rule     *term
}

func parse(ctx context.Context, name string, source []byte) *file {
	f := &file{scanner: newScanner(ctx, name, source), declared: map[string]*variable{}, macros: map[string]*term{}}
	for f.advance(); f.token.text != ""; {
		switch item := f.expect("input", "state", "def", "formula", "game"); item.text {
		case "def":
			name := f.newName()
			f.expect("=")
			f.macros[name] = f.term(conditions, 0)
			f.defined = append(f.defined, f.macros[name])
		case "formula":
			f.formula()
		case "game":
			f.game()
		default:
			f.declare(item.text == "input")
		}
	}
	return f
}

func (f *file) newName() string {
	name := f.name()
	if f.declared[name.text] != nil || f.macros[name.text] != nil {
		f.fail(name, "%v is declared twice", name)
	}
	return name.text
}

func (f *file) declare(input bool) {
	if f.token.text == "real" {
		f.fail(f.token, "the type real is not supported; only int and bool are read")
	}
	v := &variable{index: len(f.variables), input: input, boolean: f.expect("int", "bool").text == "bool"}
	v.name = f.newName()
	f.variables, f.declared[v.name] = append(f.variables, v), v
}

func (f *file) formula() {
	var block formula
	for f.expect("{"); ; {
		switch f.expect("assume", "assert", "}").text {
		case "assume":
			block.assumed = append(block.assumed, f.term(temporal, 0))
		case "assert":
			block.asserted = append(block.asserted, f.term(temporal, 0))
		default:
			f.formulas = append(f.formulas, block)
			return
		}
	}
}

func (f *file) game() {
	g := &game{kind: f.expect("Safety", "Reachability", "Buechi", "CoBuechi", "ParityMaxOdd"), named: map[string]*location{}}
	f.expect("from")
	f.games, g.first = append(f.games, g), f.name()
	for f.expect("{"); ; {
		switch f.expect("loc", "from", "}").text {
		case "loc":
			f.location(g)
		case "from":
			t := transition{from: f.name()}
			f.expect("to")
			t.to = f.name()
			f.expect("with")
			t.rule = f.term(conditions, 0)
			g.transitions = append(g.transitions, t)
		default:
			return
		}
	}
}

func (f *file) location(g *game) {
	l := &location{name: f.name()}
	if g.named[l.name.text] != nil {
		f.fail(l.name, "the location %v is declared twice", l.name)
	}
	if isNumber(f.token) {
		var err error
		if l.rank, err = strconv.ParseUint(f.token.text, 10, 63); err != nil {
			f.fail(f.token, "a rank is a natural number below 2^63, and not %v", f.token)
		}
		f.advance()
	}
	if f.accept("with") {
		l.domain = f.term(conditions, 0)
	}
	g.locations, g.named[l.name.text] = append(g.locations, l), l
}
