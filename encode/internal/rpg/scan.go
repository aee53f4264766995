package rpg

import (
	"context"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/lariat-solver/lariat/internal/diag"
	"github.com/lariat-solver/lariat/internal/limit"
)

// maxNesting bounds terms and trees within each other.
const maxNesting = 4000

// token is a bracket or a word. Its text is empty at the end of the file.
type token struct {
	text string
	at   diag.Position
}

func (t token) String() string { return diag.Token(t.text) }

type scanner struct {
	ctx    context.Context
	source *diag.Source
	rest   string
	token  token
	depth  int
}

func newScanner(ctx context.Context, file string, text []byte) *scanner {
	source := diag.NewSource(file, text)
	s := &scanner{ctx: ctx, source: source, rest: string(source.Text())}
	s.advance()
	return s
}

func (s *scanner) fail(at diag.Position, format string, args ...any) {
	limit.Abort(diag.Errorf(at, format, args...).In(s.source.Text()))
}

// advance returns the token at hand, and finds the next.
func (s *scanner) advance() token {
	last := s.token
	for s.rest != "" {
		switch r, size := utf8.DecodeRuneInString(s.rest); {
		case r == '\n':
			limit.Check(s.ctx)
			s.take(size)
		case r == ';':
			s.take(until(s.rest, func(r rune) bool { return r == '\n' }))
		case unicode.IsSpace(r):
			s.take(size)
		default:
			s.token.at = s.here()
			s.token.text = s.take(max(1, until(s.rest, endsWord)))
			return last
		}
	}
	s.token = token{at: s.here()}
	return last
}

// here returns where the rest begins.
func (s *scanner) here() diag.Position { return s.source.At(len(s.source.Text()) - len(s.rest)) }

func endsWord(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("();", r) }

func until(text string, ends func(rune) bool) int {
	if i := strings.IndexFunc(text, ends); i >= 0 {
		return i
	}
	return len(text)
}

func (s *scanner) take(length int) (text string) {
	text, s.rest = s.rest[:length], s.rest[length:]
	return text
}

func (s *scanner) accept(text string) bool {
	found := s.token.text == text
	if found {
		s.advance()
	}
	return found
}

func (s *scanner) expect(text string) {
	if !s.accept(text) {
		s.fail(s.token.at, "expected %q, but found %v", text, s.token)
	}
}

// word returns a token that is no bracket.
func (s *scanner) word(what string) token {
	if t := s.token; t.text == "" || t.text == "(" || t.text == ")" {
		s.fail(t.at, "expected %s, but found %v", what, t)
	}
	return s.advance()
}

// enter counts a level of nesting, and returns the way to leave it.
func (s *scanner) enter() (leave func()) {
	if s.depth++; s.depth > maxNesting {
		s.fail(s.token.at, "this exceeds the limit of %d terms or conditions within each other", maxNesting)
	}
	return func() { s.depth-- }
}
