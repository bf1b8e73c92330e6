package syntax

// A Token is a kind of word or sign.
type Token uint8

// The operators are exported, since they appear in the tree.
const (
	eof Token = iota
	illegal
	name
	number
	typeName

	Or
	And
	Not
	Eq
	Ne
	Lt
	Le
	Gt
	Ge
	BitOr
	BitXor
	BitAnd
	Shl
	Shr
	Add
	Sub
	Mul
	Div
	Rem
	Complement

	increment
	decrement
	becomes
	colon
	semicolon
	comma
	lparen
	rparen
	lbracket
	rbracket
	lbrace
	rbrace

	kwCast
	kwConst
	kwDo
	kwElse
	kwFalse
	kwIf
	kwInput
	kwNil
	kwNop
	kwThen
	kwTrue
	kwVar
	kwWhile
)

var spellings = [...]string{
	Or: "or", And: "and", Not: "not",
	Eq: "=", Ne: "!=", Lt: "<", Le: "<=", Gt: ">", Ge: ">=",
	BitOr: "|", BitXor: "^", BitAnd: "&", Shl: "<<", Shr: ">>",
	Add: "+", Sub: "-", Mul: "*", Div: "/", Rem: "%", Complement: "~",
	increment: "++", decrement: "--", becomes: ":=", colon: ":", semicolon: ";", comma: ",",
	lparen: "(", rparen: ")", lbracket: "[", rbracket: "]", lbrace: "{", rbrace: "}",
	kwCast: "cast", kwConst: "const", kwDo: "do", kwElse: "else", kwFalse: "false",
	kwIf: "if", kwInput: "input", kwNil: "nil", kwNop: "nop", kwThen: "then",
	kwTrue: "true", kwVar: "var", kwWhile: "while",
}

// tokens maps each spelling to its token.
var tokens = func() map[string]Token {
	m := map[string]Token{
		"skip": kwNop, "==": Eq,
		"∧": BitAnd, "∨": BitOr, "⊻": BitXor, "∼": Complement,
		"≪": Shl, "≫": Shr, "≠": Ne, "≤": Le, "≥": Ge,
	}
	for tok, text := range spellings {
		if text != "" {
			m[text] = Token(tok)
		}
	}
	return m
}()

// mistakes maps the signs of other languages and of word processors to CMM's.
var mistakes = map[string]Token{
	"&&": And, "||": Or, "!": Not, "¬": Not, "<>": Ne,
	"−": Sub, "–": Sub, "—": Sub, "×": Mul, "÷": Div, "≔": becomes,
}

func (t Token) String() string { return spellings[t] }

// IsComparison reports whether t is one of = != < <= > >=.
func (t Token) IsComparison() bool { return Eq <= t && t <= Ge }

// Precedences of the operators, loosest first.
const (
	precNone = iota
	precOr
	precAnd
	precNot
	precCompare
	precBitOr
	precBitXor
	precBitAnd
	precShift
	precSum
	precProduct
)

// precedence returns the precedence of t as a binary operator.
func (t Token) precedence() int {
	switch t {
	case Or:
		return precOr
	case And:
		return precAnd
	case Eq, Ne, Lt, Le, Gt, Ge:
		return precCompare
	case BitOr:
		return precBitOr
	case BitXor:
		return precBitXor
	case BitAnd:
		return precBitAnd
	case Shl, Shr:
		return precShift
	case Add, Sub:
		return precSum
	case Mul, Div, Rem:
		return precProduct
	}
	return precNone
}
