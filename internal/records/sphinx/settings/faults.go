package settings

import "needlint/need"

// SettingRule is the id of the rule that reports what sphinx-needs finds wrong with a setting.
const SettingRule = "sphinx-setting"

// sphinxReads reports whether a setting is given where Sphinx finds it, and not for ubc alone.
func (l *loader) sphinxReads(s setting) bool {
	return s.value != nil && l.ConfPath != "" && (l.tomlWins || s.pos.Path == l.ConfPath)
}

// refused notes a setting that stops the build.
func (l *loader) refused(pos need.Pos, cause, message, help string) *Gap {
	g := l.gap(pos, "refused "+cause, message, help)
	g.Malformed, g.Rule = true, SettingRule
	return g
}

// ignored notes a part of s that Sphinx passes over with a warning.
func (l *loader) ignored(s setting, key, warning, message, help string) {
	if l.sphinxReads(s) && !l.Suppresses(warning) {
		l.refused(s.at(key), warning+" "+message, message, help).Mild = true
	}
}
