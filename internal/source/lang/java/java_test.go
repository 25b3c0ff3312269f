package java_test

import (
	"testing"

	"needlint/internal/source/lang/langtest"
)

func TestFixtures(t *testing.T) { langtest.Run(t, "testdata") }

func TestDamagedSources(t *testing.T) { langtest.Damage(t, "testdata") }
