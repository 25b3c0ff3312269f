package verdict

import (
	"slices"
	"strings"

	"needlint/internal/judge/claim"
	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
)

// usage is a constant or an error at one step.
type usage struct {
	name    string
	step    *outcome.Step
	isError bool
}

func (f *function) usages() (all []usage) {
	for _, s := range f.Steps {
		if s.Kind == outcome.Call && outcome.IsLogging(s.Name) {
			continue
		}
		terms(s, func(x *outcome.Term) {
			x.Walk(func(part *outcome.Term) bool {
				isError := part == s.Error && !s.Passed && part.Op != outcome.Result || part.Op == outcome.Built && claim.IsErrorName(part.Name())
				if name := part.Name(); (isError || part.Op == outcome.Constant) && ident.Capitalised(name) {
					all = append(all, usage{name, s, isError})
				}
				// What an earlier step made is that step's.
				return part.Op != outcome.Constant && (part == x || len(part.Names) == 0 && part.Op != outcome.Result)
			})
		})
	}
	return all
}

// areSiblings reports whether two names are of one family: two errors, or constants that start or end alike.
func areSiblings(written string, u usage) bool {
	a, b := outcome.Words(ident.Last(written)), outcome.Words(u.name)
	if len(a) == 0 || len(b) == 0 {
		return false
	}
	return u.isError && (claim.IsErrorName(written) || strings.Contains(written, "Err")) || len(a) > 1 && len(b) > 1 && a[0] == b[0] && !isSuccess(&outcome.Term{Op: outcome.Constant, Text: u.name}) ||
		ident.Outer(written) != "" && slices.Contains(u.step.Kinds, ident.Last(ident.Outer(written)))
}

// otherName refutes a constant or an error where a sibling of it stands in the place that the clause describes.
func (f *function) otherName(s *sentence.Sentence) *Refutation {
	var all []usage
	for _, statement := range s.Statements {
		for _, w := range statement.Words {
			name := ident.Last(w.Text)
			if w.Kind != sentence.Name || !ident.Capitalised(name) || name == "Err" || f.isOthers(w) || hasKey(statement.Words, "not", "never", "no") && statement.Condition == nil {
				continue
			}
			if all == nil {
				all = f.usages()
			}
			said := bagOf(slices.DeleteFunc(slices.Clone(statement.Words), func(other sentence.Word) bool { return other.Text == w.Text })).without(generic)
			own, top, sites := -1, 0, map[int]bool{}
			var rival *usage
			for i, u := range all {
				if u.name != name && (u.step.Foreign || u.step.Kind == outcome.Test || u.step.Kind == outcome.Bind || f.record.names(u.name) || f.record.describe(u.name) > 0 || !areSiblings(w.Text, u) || slices.ContainsFunc(namesIn(s.Words), func(n string) bool { return ident.Last(n) == u.name })) {
					continue
				}
				score := said.shared(f.wordsAt(u.step).withTerm(u.step.Place))
				if u.name == name {
					own, sites[u.step.Site.Start] = max(own, score+map[bool]int{true: len(said)}[u.step.Kind == outcome.Test]), true
				} else if score > top {
					rival, top = &all[i], score
				}
			}
			isKind := slices.ContainsFunc(f.Endings, func(end *outcome.Step) bool { return slices.Contains(end.Kinds, name) }) && own < 0
			if rival == nil || isKind || own < 0 && f.hasName(name) || top < own || own >= 0 && (f.record.count(name) <= len(sites) || top < 2) {
				continue
			}
			r := &Refutation{
				Aspect: Value, Words: []sentence.Word{w}, Claim: "has " + w.Text + " there", Says: sentence.Spell(statement.Words),
				Does: "the code has `" + rival.name + "` there", Evidence: Evidence{rival.step.Site, "it " + does(rival.step) + " here"},
			}
			if rival.step.Ends() {
				r.Aspect, r.Does = Result, "in that case it "+does(rival.step)
			}
			return r
		}
	}
	return nil
}

// count returns the number of statements that have a name.
func (r *record) count(name string) (count int) {
	for _, s := range r.sentences {
		for _, statement := range s.Statements {
			if slices.ContainsFunc(namesIn(statement.Words), func(written string) bool { return ident.Last(written) == name }) {
				count++
			}
		}
	}
	return count
}

// senses holds, a line each, choices that exclude each other: what prose says, and after "=" the words of the names that do so.
const senses = `big-endian, network byte order = big be hton htons htonl ntohs ntohl | little-endian = little le
read lock, shared lock = rlock read shared | write lock, exclusive lock = lock wlock write unique
rounded up, rounds up = ceil | rounded down, rounds down = floor highest
at the front, to the front, in front of the = front prepend unshift first begin insert | at the end, to the end, appended = append push back insert add
debug level = debug | info level = info | warning level, logs a warning, log a warning = warn warning | error level, logs an error, log an error, logged as an error = error severe err
incoming = incoming | outgoing = outgoing
uppercase, upper case = upper | lowercase, lower case = lower
ascending = ascending asc | descending, highest to the lowest = reversed reverse descending desc sorted`

// otherSense refutes one of several choices, where the code has another that the record does not give.
func (f *function) otherSense(s *sentence.Sentence) *Refutation {
	text := " " + strings.ToLower(sentence.Spell(s.Words)) + " "
	says := func(sense, text string) string {
		prose, _, _ := strings.Cut(sense, " = ")
		for phrase := range strings.SplitSeq(prose, ", ") {
			if strings.Contains(text, " "+phrase) {
				return phrase
			}
		}
		return ""
	}
	for line := range strings.Lines(senses) {
		choices := strings.Split(strings.TrimSpace(line), " | ")
		stated := slices.IndexFunc(choices, func(sense string) bool { return says(sense, text) != "" })
		if stated < 0 || f.stepWith(choices[stated]) != nil {
			continue
		}
		for _, other := range choices {
			step := f.stepWith(other)
			if step != nil && !slices.ContainsFunc(f.record.sentences, func(s *sentence.Sentence) bool {
				return says(other, " "+strings.ToLower(sentence.Spell(s.Words))) != ""
			}) {
				phrase := says(choices[stated], text)
				return &Refutation{Aspect: Value, Words: s.Words, Claim: phrase, Says: phrase, Does: "it " + does(step), Evidence: Evidence{step.Site, "it " + does(step) + " here"}}
			}
		}
	}
	return nil
}

// stepWith returns a call or a write that has one of a sense's words in a name, or nil.
func (f *function) stepWith(sense string) *outcome.Step {
	_, words, _ := strings.Cut(sense, " = ")
	for _, s := range f.Steps {
		if s.Kind == outcome.Call || s.Kind == outcome.Write {
			written := outcome.Words(s.Name + " " + s.Value.String())
			if s.Place != nil {
				written = append(written, outcome.Words(s.Place.String())...)
			} else if last := strings.ToLower(ident.Last(s.Name)); last == "rlock" {
				written = []string{last}
			}
			if slices.ContainsFunc(strings.Fields(words), func(word string) bool { return slices.Contains(written, word) }) {
				return s
			}
		}
	}
	return nil
}
