package rust_test

import (
	"testing"

	"needlint/internal/lang/langtest"
)

func TestFixtures(t *testing.T) { langtest.Run(t, "testdata") }
