package claim

import (
	"strings"
	"testing"

	"needlint/need"
)

// body reads text in which a blank line separates passages and "- " starts an item.
func body(text string) (passages []need.Passage) {
	open := false
	for i, line := range strings.Split(text, "\n") {
		line, item := strings.CutPrefix(line, "- ")
		if line == "" {
			open = false
			continue
		}
		if item {
			passages = append(passages, need.Passage{Kind: need.Item})
		} else if !open {
			passages = append(passages, need.Passage{})
		}
		open = true
		last := &passages[len(passages)-1]
		last.Lines = append(last.Lines, need.Line{Text: strings.ReplaceAll(line, "´", "`"), Pos: need.Pos{Line: i + 1, Column: 4}})
	}
	return passages
}

func check(t *testing.T, cases map[string]string, describe func(*Prose) []string) {
	t.Helper()
	for text, want := range cases {
		if got := strings.Join(describe(Read(body(text))), "; "); got != want {
			t.Errorf("%s\n got: %s\nwant: %s", text, got, want)
		}
	}
}

func marked(name string, negated, doubtful bool) string {
	if negated {
		name = "not " + name
	}
	if doubtful {
		name += "?"
	}
	return name
}

func TestRaises(t *testing.T) {
	check(t, map[string]string{
		"It raises ´´QuotaError´´.":                                        "QuotaError",
		"It shall raise\nan :exc:´~store.QuotaError´ when full.":           "store.QuotaError",
		"Throws {class}´Full´ or {py:exc}´it <Gone>´.":                     "Full; Gone",
		"Raises AuthError, MapError or Overweight on bad input.":           "AuthError; MapError; Overweight",
		"Raises AError when a, BError when b, and ´´Gone´´ otherwise.":     "AError; BError; Gone",
		"Raises AError (with the key) or BError.":                          "AError; BError",
		"Raises a descriptive ValueError.":                                 "ValueError",
		"Raises AError, and BError is logged.":                             "AError",
		"A ´´KeyError´´ or TypeError is raised for odd keys.":              "KeyError; TypeError",
		"If the list is empty it raises EmptyError.":                       "EmptyError",
		"Returns 0 if empty and raises SignError if negative.":             "SignError",
		"Rejects the order with ´´LimitError´´.":                           "LimitError",
		"Long names are rejected with a NameError.":                        "NameError",
		"Returns ´´ErrFull´´, or ´´Err(DepotError::Gone)´´ when moved.":    "ErrFull; DepotError.Gone",
		"Returns an error wrapping ErrFull.":                               "ErrFull",
		"Returns ´´-EINVAL´´ or DEPOT_ERR_FULL.":                           "EINVAL; DEPOT_ERR_FULL",
		"Returns ´´DEPOT_OK´´.":                                            "DEPOT_OK?",
		"Raises:\n\n- ´´AError´´ for a\n- BError: for b":                   "AError; BError",
		"- A late frame throws an error.\n- Frames and slots are counted.": "",
		"Anything longer throws GoneError.":                                "GoneError",
		"Raises one of the following errors:\n\n- Gone, when moved":        "Gone",

		"It does not raise ´´KeyError´´.":             "not KeyError",
		"Never throws AError or BError.":              "not AError; not BError",
		"Raises neither AError nor BError.":           "not AError; not BError",
		"No KeyError is raised.":                      "not KeyError",
		"It doesn’t raise KeyError.":                  "not KeyError",
		"Does not raise KeyError for a missing key.":  "",
		"Returns None instead of raising KeyError.":   "",
		"If ´´parse´´ raises ValueError, returns 0.":  "",
		"Returns 0 when a ValueError is raised.":      "",
		"Catches the OSError raised by ´´open´´.":     "",
		"Unlike ´´load´´, which raises GoneError.":    "",
		"Subclasses should raise NotReadyError.":      "",
		"Raises the ´´overheat´´ flag.":               "",
		"Raises ´´speed´´ by one.":                    "",
		"Raises an error. Throws an Exception.":       "",
		"Raises Bluetooth power and returns the sum.": "",
	}, func(p *Prose) (got []string) {
		for _, r := range p.Raises {
			got = append(got, marked(r.Name(), r.Negated, r.Doubtful))
		}
		return got
	})
}

func TestNames(t *testing.T) {
	check(t, map[string]string{
		"Calls ´´open_door´´, ´´wait´´ and close_door.":        "calls open_door; calls wait; calls close_door",
		"Uses the\n´´csv.reader´´ function and wraps RowFeed.": "uses csv.reader; wraps RowFeed",
		"Extends :class:´Base´. Removes it using os.remove.":   "extends Base; uses os.remove",
		"The parse_row function builds it with make().":        "names parse_row; names make",
		"Sums them by calling ´´add()´´.":                      "calls add",
		"Uses RowParser. Uses FlexPay.":                        "uses RowParser; uses FlexPay?",
		"Never calls ´´flush´´.":                               "calls not flush",

		"Uses HTTP and calls the API.":                        "",
		"Uses PostgreSQL, and uses GitHub; uses ´´JSON´´.":    "",
		"Uses ´´utf-8´´. Uses config.yaml for the file(s).":   "",
		"Is called by ´´main()´´ after ´´setup()´´.":          "",
		"Unlike ´´load()´´, it waits. See also ´´save()´´.":   "",
		"Callers must call ´´close()´´.":                      "",
		"Fails if ´´open()´´ has not been called.":            "",
		"Does not call ´´flush´´ when the buffer is empty.":   "",
		"Returns ´´Some(x)´´, see https://x.invalid/a_b(c).":  "",
		"Uses :need:´REQ_A´ and ´the_guide <guide.html>´_.":   "",
		"Each call to ´´tick´´ is cheap. It takes O(n) time.": "",
	}, func(p *Prose) (got []string) {
		for _, n := range p.Names {
			got = append(got, n.Verb+" "+marked(n.Name(), n.Negated, n.Doubtful))
		}
		return got
	})
}

func TestFrameworks(t *testing.T) {
	check(t, map[string]string{
		"The RowRecord Pydantic model validates.":  "RowRecord: Pydantic model",
		"´´Row´´ is a frozen ´´@dataclass´´.":      "Row: dataclass",
		"Builds the attrs class Row; a TypedDict.": "Row: attrs class; : TypedDict",
		"It is not a dataclass.":                   "",
	}, func(p *Prose) (got []string) {
		for _, f := range p.Frameworks {
			got = append(got, f.Class+": "+f.Kind)
		}
		return got
	})
}

func TestPositionsCountCharacters(t *testing.T) {
	r := Read(body("Größe: it raises\nthe ´´QuotaError´´.")).Raises[0]
	if want := (need.Pos{Line: 2, Column: 10}); r.Pos != want || r.Length != 10 {
		t.Errorf("at %+v, length %d", r.Pos, r.Length)
	}
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{
		"Raises ´´A´´, :exc:´~b.B´ or -EINVAL when ´´len(x) >= 1,000´´ kg.", "Returns Err( or ´´Err()´´ {x}´´", "if a is 'b' or \"c\", uses a::b->c()",
		"Raises:\n- X is raised\n\nThe Row dataclass e.g. :np:´(a) when ´", "when when is is 1 or more, , or",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		lines := strings.Split(text, "\n")
		for _, s := range Read(body(text)).Sentences {
			for _, token := range s.Tokens {
				if token.Pos.Line < 1 || token.Pos.Line > len(lines) || token.Pos.Column < 4 || token.Length < 0 {
					t.Fatalf("%+v lies outside the text", token)
				}
			}
		}
	})
}
