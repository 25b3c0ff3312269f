package catalog

import "testing"

const filters = `filters:
  - {strategy: kebab_to_snake_or_pascal, token_regex: '[-a-z]+$', strip_leading: "--", morphology_prefixes: Flag}
  - {strategy: prefix_glob_expansion, token_regex: '[A-Z_]+\*$', separator_character: _}
  - {strategy: dotted_import_resolution, token_regex: '.+', import_patterns: 'from ${mod} import ${attr}\b'}
  - strategy: cross_file_literal_default
    token_regex: '[a-z]+$'
    search_root: ./src/
    hint_dir_pattern: settings/
    field_regex: '= "${tok}"'
`

func TestFiltersResolveTokens(t *testing.T) {
	all := files{filterFile: filters}.load(t, Options{}).Filters
	for _, c := range []struct {
		filter        int
		token, source string
		want          bool
	}{
		{0, "--dry-run", "def main(dry_run): ...", true},
		{0, "--dry-run", "FlagDryRun = bool", true},
		{0, "--dry-run", "laundry_runner()", false},
		{0, "--DRY", "DRY", false},
		{1, "STORE_*", `env["STORE_URL"]`, true},
		{1, "STORE_*", "RESTORE_URL, STORE", false},
		{2, "a.b.Pool", "\nfrom a.b import Pool\n", true},
		{2, "a.b.Pool", "from aXb import Pool", false},
		{3, "fast", `mode = "fast"`, false},
	} {
		if got, err := all[c.filter].Resolves(c.token, c.source); got != c.want || err != nil {
			t.Errorf("%+v: got %v, %v", c, got, err)
		}
	}
}

func TestFilterFindsWhereADefaultLives(t *testing.T) {
	f := files{filterFile: filters}.load(t, Options{}).Filters[3]
	for _, c := range []struct {
		path, text string
		want       bool
	}{
		{"src/app/settings/store.py", `mode = "fast"`, true},
		{"src/app/settings/store.py", "# fast", false},
		{"src/app/store.py", `mode = "fast"`, false},
		{"tools/settings/store.py", `mode = "fast"`, false},
	} {
		if got, err := f.HoldsDefault("fast", c.path, c.text); got != c.want || err != nil {
			t.Errorf("%+v: got %v, %v", c, got, err)
		}
	}
}
