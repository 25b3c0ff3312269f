package marker

import (
	"strings"
	"testing"

	"needlint/internal/source/comments"
)

func everyKind(start, end string) *Syntax {
	return &Syntax{
		References: []string{"@need-ids:"}, ReadReferences: true,
		OneLine: &OneLineStyle{Start: start, End: end, Separator: ",", Fields: []Field{
			{Name: "title"}, {Name: "id"}, {Name: "type", Optional: true, Default: "impl"}, {Name: "links", List: true, Optional: true},
		}},
		Need: &BlockStyle{Start: "@need", End: "@endneed", DefaultMarkup: "rst", Markups: map[string]string{"rst": ".rst"}},
		RST:  &BlockStyle{Start: "@rst", End: "@endrst"},
	}
}

// meant lists what a linter takes a comment for.
func meant(s *Syntax, comment string) string {
	markers, faults := s.Parse(comments.CPP, comment, comments.Find(comments.CPP, comment))
	var found []string
	for _, m := range markers {
		for _, id := range m.Cited {
			found = append(found, id.Text)
		}
		if m.Kind == RST {
			found = append(found, "rst:"+m.Body[0].Text)
		} else if m.Kind != References && !m.Stray {
			found = append(found, "record:"+m.Value("id").Text)
		}
	}
	for _, f := range faults {
		if !f.Stray {
			found = append(found, f.Code)
		}
	}
	return strings.Join(found, " ")
}

func TestIntent(t *testing.T) {
	for comment, want := range map[string]string{
		"// @need-ids: REQ_1, REQ-2 REQ3":                   "REQ_1 REQ-2 REQ3",
		"// @need-ids: login, logout":                       "login logout",
		"// @need-ids: login":                               "login",
		"// @need-ids: REQ_1 oops":                          "REQ_1",
		"// @need-ids: markers are read in every source":    "",
		"// See @need-ids: REQ_1 for the reason":            "REQ_1",
		"// Write `@need-ids: REQ_1` above it":              "",
		"// ``@need-ids: REQ_1`` names a record":            "",
		`// Write "// @need-ids: REQ_1" above it`:           "",
		"// @Fill, IMPL_1":                                  "record:IMPL_1",
		"// @Fill, fill":                                    "record:fill",
		"// @fill() opens the valve, IMPL_1":                "record:IMPL_1",
		"// @test the valve, TEST_1":                        "record:TEST_1",
		"// @test the valve, test_case__valve, test":        "record:test_case__valve",
		"// @Fill, then drain, IMPL_1":                      "record:then drain",
		"// @Fill, IMPL_1, impl, REQ_1":                     "missing_square_brackets",
		"// @test the valve, TEST_1, test, REQ_1":           "missing_square_brackets",
		"// @Fill, then drain, IMPL_1, impl, [REQ_1]":       "too_many_fields",
		"// @param mode one of MODE_A, MODE_B":              "",
		"// @param[out] mode MODE_A, MODE_B, MODE_C, other": "",
		"// @return ERR_1, ERR_2":                           "",
		"// @brief Talks CAN, LIN":                          "",
		"// @author Ada, Grace":                             "",
		"// @copyright 2024, ACME":                          "",
		"// @ts-expect-error old, untyped":                  "",
		"// @Retry(TIMES_1, DELAY_2)":                       "",
		`// @app.route("/a", methods=["GET", "PUT"])`:       "",
		"// @generated with a_b,c_d":                        "",
		"// @one, @two":                                     "",
		"// team@example.com, OPS_1":                        "",
		"// @{ Valves, pumps":                               "",
		"/* @rst .. impl:: Fill @endrst */":                 "rst:.. impl:: Fill ",
		"// @rst\n//   .. impl:: Fill\n// @endrst":          "rst:.. impl:: Fill",
		"// @rst\n// .. impl:: Fill":                        "rst_unterminated",
		"// @rstudio is not it":                             "",
		"// @need impl: Fill":                               "multiline_need_unterminated",
		"// @need to check this":                            "",
	} {
		if got := meant(everyKind("@", "\n"), comment); got != want {
			t.Errorf("%s: got %q, want %q", comment, got, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		"// @Fill\\, drain, IMPL_1, impl, [A, B]\n/* [[a, b]] @need-ids: A, B */",
		"/**\n * @need[rst] impl: A\n * :id: B\n *   C\n *\n * \\@endneed\n * @endneed\n */",
		"'''@rst\n  .. a:: b\n  @endrst'''\n# @param a: b, c",
	} {
		f.Add(seed, uint8(0))
		f.Add(seed, uint8(1))
	}
	styles := []comments.Style{comments.CPP, comments.Python, comments.TSX, comments.Rust}
	syntaxes := []*Syntax{everyKind("@", "\n"), everyKind("[[", "]]"), everyKind("|", "|")}
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		style := styles[int(choice)%len(styles)]
		markers, faults := syntaxes[int(choice)%len(syntaxes)].Parse(style, text, comments.Find(style, text))
		written := func(p Piece) {
			if !strings.HasPrefix(text[p.Offset:], p.Text) {
				t.Errorf("%q is not at %d", p.Text, p.Offset)
			}
		}
		for _, m := range markers {
			if m.Span.Start > m.Span.End || m.Span.End > len(text) || !m.Comment.Contains(m.Span.Start) {
				t.Errorf("%+v is outside its comment", m)
			}
			for _, id := range m.IDs {
				written(id)
			}
			for _, v := range m.Values {
				if v.Span().End > len(text) && !v.Default {
					t.Errorf("%+v is outside the text", v)
				}
			}
		}
		for _, fault := range faults {
			written(fault.At)
		}
	})
}
