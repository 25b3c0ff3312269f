package checks

import (
	"errors"
	"fmt"
	"strings"

	"needlint/internal/records/filter"
	"needlint/need"
)

type (
	recordFilterKey string
	recordIndexKey  string
)

// recordFilter compiles a filter once, however many records carry it.
func recordFilter(p *pass, source string) (*filter.Expr, error) {
	type compiled struct {
		expr *filter.Expr
		err  error
	}
	c := shared(p, recordFilterKey(source), func() compiled {
		expr, err := filter.Compile(source)
		return compiled{expr, err}
	})
	return c.expr, c.err
}

// recordPasses evaluates a filter on one record.
func recordPasses(p *pass, source string, n *need.Need) (bool, error) {
	expr, err := recordFilter(p, source)
	if err != nil {
		return false, err
	}
	index := shared(p, recordIndexKey(n.Project.Dir), func() *filter.Index { return filter.NewIndex(recordsOf(p, n.Project)) })
	passes, err := index.Match(expr, n, filter.Env{Graph: p.Graph, Cautious: true})
	if !passes && err == nil {
		err = recordUnseen(expr, n.Project)
	}
	return passes, err
}

// recordUnseen is the doubt about a filter that reads other records, where a build may see more of them.
func recordUnseen(expr *filter.Expr, project *need.Project) error {
	if expr.ReadsOthers() && (project.Open || len(project.OpenPrefixes) > 0) {
		return fmt.Errorf("it depends on records that %w", filter.ErrUnknowable)
	}
	return nil
}

func recordUnknowable(err error) bool { return errors.Is(err, filter.ErrUnknowable) }

// recordEvidence says what a record holds in the options that a filter names,
// and locates the first of them.
func recordEvidence(p *pass, source string, n *need.Need) (facts string, location Location) {
	location = at(n.Pos, "")
	expr, err := recordFilter(p, source)
	if err != nil {
		return "", location
	}
	var parts []string
	located := false
	for _, name := range expr.Names() {
		switch f := n.Field(name); {
		case name == "type":
			parts = append(parts, "`type` is `"+n.Type+"`")
		case f != nil && f.Text != "":
			parts = append(parts, fmt.Sprintf("`%s` is `%s`", name, recordOneLine(f.Text)))
			if !located {
				location, located = recordValueAt(n, name), true
			}
		case (name == "status" || recordOptions(p, n.Project).has[name]) && !recordHas(p, n, name):
			parts = append(parts, "`"+name+"` is not set")
		}
	}
	if len(parts) == 0 {
		return "", location
	}
	return ": its " + strings.Join(parts, " and its "), location
}

func recordOneLine(text string) string { return strings.Join(strings.Fields(text), " ") }
