package cpp_test

import (
	"testing"

	"needlint/internal/source/lang/langtest"
)

func TestFixtures(t *testing.T) { langtest.Run(t, "testdata") }
