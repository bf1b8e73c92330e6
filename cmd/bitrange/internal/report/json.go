package report

import (
	"go/token"
	"io"

	"github.com/bitrange/bitrange/passes/finding"
)

type jsonPlace struct {
	File   string `json:"file"`
	Line   int    `json:"line"`
	Column int    `json:"column"`
}

type jsonExtent struct {
	jsonPlace
	EndLine   int `json:"end_line"`
	EndColumn int `json:"end_column"`
}

type jsonFinding struct {
	jsonExtent
	Check    finding.Check `json:"check"`
	Level    string        `json:"level"`
	Message  string        `json:"message"`
	Package  string        `json:"package,omitempty"`
	Function string        `json:"function"`
	Expr     string        `json:"expr"`
	Operand  *jsonSpan     `json:"operand,omitempty"`
	Allowed  *jsonSpan     `json:"allowed,omitempty"`
	Unlikely string        `json:"unlikely,omitempty"`
	Example  *jsonExample  `json:"example,omitempty"`
	Related  []jsonNote    `json:"related,omitempty"`
	Fix      *jsonFix      `json:"fix,omitempty"`
	Includes []jsonPart    `json:"includes,omitempty"`
}

type jsonExample struct {
	Inputs []jsonInput `json:"inputs"`
	Result string      `json:"result,omitempty"`
}

type jsonInput struct {
	jsonPlace
	Expr  string `json:"expr"`
	Value string `json:"value"`
}

type jsonPart struct {
	jsonExtent
	Check finding.Check `json:"check"`
	Expr  string        `json:"expr"`
}

// The ends of a jsonSpan are strings, since many readers round large numbers.
type jsonSpan struct {
	Lo   string `json:"lo"`
	Hi   string `json:"hi"`
	Text string `json:"-"`
}

type jsonNote struct {
	jsonPlace
	Message string `json:"message"`
}

type jsonFix struct {
	jsonExtent
	Message string `json:"message"`
	NewText string `json:"new_text"`
}

type jsonValue struct {
	jsonPlace
	Function string   `json:"function"`
	Expr     string   `json:"expr"`
	Range    jsonSpan `json:"range"`
}

type jsonSummary struct {
	Safe        int `json:"safe"`
	Unreachable int `json:"unreachable"`
	Deliberate  int `json:"deliberate"`
	Possible    int `json:"possible"`
	Unlikely    int `json:"unlikely"`
	Likely      int `json:"likely"`
	Certain     int `json:"certain"`
	Suppressed  int `json:"suppressed"`
	Baselined   int `json:"baselined"`
	Coarse      int `json:"coarse"`
}

// WriteJSON writes the findings and the summary as one JSON object.
func (r *Run) WriteJSON(w io.Writer) error {
	levels := r.Summary.Levels
	return writeJSON(w, struct {
		Findings []jsonFinding `json:"findings"`
		Summary  jsonSummary   `json:"summary"`
		Errors   []string      `json:"errors,omitempty"`
	}{
		Findings: convert(r.Findings, r.jsonFinding),
		Summary: jsonSummary{
			Safe:        levels[finding.Safe],
			Unreachable: levels[finding.Unreachable],
			Deliberate:  levels[finding.Deliberate],
			Possible:    levels[finding.Possible],
			Unlikely:    r.Summary.Unlikely,
			Likely:      levels[finding.Likely],
			Certain:     levels[finding.Certain],
			Suppressed:  r.Summary.Suppressed,
			Baselined:   r.Baselined,
			Coarse:      r.Summary.Coarse,
		},
		Errors: r.Errors,
	})
}

// WriteRangesJSON writes every verdict and every value's range as one JSON object.
func (r *Run) WriteRangesJSON(w io.Writer) error {
	return writeJSON(w, struct {
		Operations []jsonFinding `json:"operations"`
		Values     []jsonValue   `json:"values"`
		Errors     []string      `json:"errors,omitempty"`
	}{
		Operations: convert(r.Operations, r.jsonFinding),
		Values: convert(r.Values, func(v finding.Value) jsonValue {
			return jsonValue{r.jsonPlace(v.Pos), v.Function, v.Expr, jsonSpan(v.Range)}
		}),
		Errors: r.Errors,
	})
}

func (r *Run) jsonFinding(f finding.Finding) jsonFinding {
	out := jsonFinding{
		jsonExtent: r.jsonExtent(f.Pos, f.End),
		Check:      f.Check,
		Level:      f.Level.String(),
		Message:    f.Message,
		Package:    f.Package,
		Function:   f.Function,
		Expr:       f.Expr,
		Operand:    (*jsonSpan)(f.Operand),
		Allowed:    (*jsonSpan)(f.Allowed),
		Unlikely:   f.Unlikely,
		Example:    r.jsonExample(f.Example),
		Includes:   convert(f.Includes, func(p finding.Part) jsonPart { return jsonPart{r.jsonExtent(p.Pos, p.End), p.Check, p.Expr} }),
		Related:    convert(f.Related, func(note finding.Note) jsonNote { return jsonNote{r.jsonPlace(note.Pos), note.Message} }),
	}
	if f.Fix != nil {
		out.Fix = &jsonFix{r.jsonExtent(f.Fix.Pos, f.Fix.End), f.Fix.Message, f.Fix.NewText}
	}
	return out
}

func (r *Run) jsonExample(e *finding.Example) *jsonExample {
	if e == nil {
		return nil
	}
	inputs := convert(e.Inputs, func(in finding.Input) jsonInput { return jsonInput{r.jsonPlace(in.Pos), in.Expr, in.Value} })
	return &jsonExample{inputs, e.Result}
}

func (r *Run) jsonPlace(pos token.Position) jsonPlace {
	return jsonPlace{r.Files.Name(pos.Filename), pos.Line, pos.Column}
}

func (r *Run) jsonExtent(pos, end token.Position) jsonExtent {
	if !end.IsValid() {
		end = pos
	}
	return jsonExtent{r.jsonPlace(pos), end.Line, end.Column}
}
