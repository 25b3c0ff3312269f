package checks

import (
	"fmt"
	"slices"
	"strings"
)

// fewestGathered is the number of records from which a list reads better than a finding each.
const fewestGathered = 3

// Gather makes one finding of those that one change of code gave to many records.
// It keeps the first, which then lists the others and has each as a related place.
func Gather(findings []Finding) (gathered []Finding) {
	byCause := map[string][]Finding{}
	for _, f := range findings {
		if f.cause != "" {
			byCause[f.cause] = append(byCause[f.cause], f)
		}
	}
	if len(byCause) == 0 {
		return findings
	}
	for _, f := range findings {
		same := byCause[f.cause]
		if len(same) < fewestGathered {
			gathered = append(gathered, f)
			continue
		}
		if same[0].Fingerprint != f.Fingerprint {
			continue
		}
		ids := []string{f.Need}
		f.Related = slices.Clone(f.Related)
		for _, other := range same[1:] {
			at := other.Location
			// A diff run has moved the finding to the changed line, and put the record's place first.
			if len(other.Related) > 0 && strings.HasPrefix(other.Related[0].Message, other.Need+" ") {
				at = other.Related[0].Location
			}
			if f.Related = append(f.Related, Related{at, other.Message}); !slices.Contains(ids, other.Need) {
				ids = append(ids, other.Need)
			}
		}
		if len(ids) > 1 {
			f.Message += "; the same change touches " + strings.Join(ids[1:], ", ")
			f.Help = fmt.Sprintf("update the records, and for those that are still true, run `needlint accept %s`", strings.Join(ids, " "))
		}
		gathered = append(gathered, f)
	}
	return gathered
}
