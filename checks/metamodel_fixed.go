package checks

import (
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"needlint/internal/repo/metamodel"
	"needlint/need"
)

// These checks are part of score_metamodel itself, whatever its file says.

const (
	longestModelID = 45
	// exampleFeature stands for a feature's name in templates, and does not count.
	exampleFeature = "example_feature"
)

func checkModelID(p *pass, n *need.Need, t *metamodel.Type) {
	report := func(claim, message, help string) {
		p.report(Finding{Message: fmt.Sprintf("the id `%s` %s", n.ID, message), Help: help, Location: recordValueAt(n, "id"), Need: n.ID, Claim: "id " + claim})
	}
	parts, length := strings.Split(n.ID, "__"), utf8.RuneCountInString(n.ID)
	if len(parts) != t.Parts {
		report("parts", fmt.Sprintf("has %d parts, and one of type `%s` must have %d", len(parts), n.Type, t.Parts), "divide the parts with `__`, and the words within them with `_`")
	}
	if len(parts) > 1 && parts[1] == exampleFeature {
		length -= len("__" + exampleFeature)
	}
	if length > longestModelID {
		report("length", fmt.Sprintf("has %d characters, over the limit of %d", length, longestModelID), "shorten it")
	}
	// Only in a project that docs-as-code builds is it known where the docnames start.
	if !n.Project.DocsAsCode || n.InCode || len(parts) != 3 || parts[0] == "stkh_req" || parts[0] == "dec_rec" || parts[1] == exampleFeature {
		return
	}
	place := path.Dir(n.Doc)
	if place == "." {
		place = n.Doc
	}
	if !namesFeature(strings.ToLower(place), strings.ToLower(parts[1]), n.Project.RequiredInID) {
		report("feature", fmt.Sprintf("names the feature `%s`, which is not in the document's path `%s`", parts[1], place),
			"use a word of that path or its initials, or add the feature to `required_in_id` in conf.py")
	}
}

func namesFeature(place, feature string, excused []string) bool {
	words, initials := strings.FieldsFunc(feature, func(c rune) bool { return c == '_' || c == '-' }), ""
	for _, word := range words {
		initials += word[:1]
	}
	if len(words) > 1 {
		words = append(words, initials)
	}
	return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(place, word) }) ||
		slices.ContainsFunc(excused, func(part string) bool { return strings.Contains(feature, strings.ToLower(part)) })
}

func checkValidity(p *pass, n *need.Need) {
	from, until := milestone(n.Field("valid_from")), milestone(n.Field("valid_until"))
	if (n.Type == "stkh_req" || n.Type == "feat_req") && from != nil && until != nil && slices.Compare(from, until) >= 0 {
		p.report(Finding{
			Message: fmt.Sprintf("%s is valid from `%s` until `%s`, which is no later", n.ID, n.Field("valid_from").Text, n.Field("valid_until").Text),
			Help:    "correct one of the two", Location: recordValueAt(n, "valid_until"), Need: n.ID, Claim: "validity",
		})
	}
}

// milestone reads v1, v1.2 or v1.2.3, and gives nil for anything else.
func milestone(f *need.Field) []int {
	if f == nil || !strings.HasPrefix(f.Text, "v") {
		return nil
	}
	numbers := make([]int, 3)
	for i, digits := range strings.SplitN(f.Text[1:], ".", len(numbers)) {
		var err error
		if numbers[i], err = strconv.Atoi(digits); err != nil {
			return nil
		}
	}
	return numbers
}
