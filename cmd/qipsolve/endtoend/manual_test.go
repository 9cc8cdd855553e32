package endtoend

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"mvdan.cc/sh/v3/syntax"
)

const goRun = "go run ./cmd/qipsolve"

var (
	// heavyTools need the checkout, a container or a cluster. Make targets test those.
	heavyTools = []string{"make", "git", "go", "docker", "podman", "buildah", "apptainer", "sbatch", "srun", "sudo", "apt-get"}
	// optionalTools may be missing. The rest of the page is then skipped, since it may need their output.
	optionalTools = []string{"cbc", "depqbf", "dot", "glpsol"}
)

func manualPages(t *testing.T) []string {
	pages, err := filepath.Glob(filepath.Join(checkout, "docs", "*.md"))
	if err != nil || len(pages) == 0 {
		t.Fatalf("no pages in docs/: %v", err)
	}
	return append(pages, filepath.Join(checkout, "README.md"))
}

// TestManual runs the commands of the manual, as docs/development.md describes.
func TestManual(t *testing.T) {
	for _, page := range manualPages(t) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			w := newWorkspace(t)
			w.must(os.Mkdir(w.path("bin"), 0o755))
			w.must(os.Symlink(program, w.path("bin/qipsolve")))
			text, err := os.ReadFile(page)
			w.must(err)
			for _, b := range readBlocks(string(text)) {
				for _, fault := range w.tryBlock(b) {
					t.Errorf("%s:%d: %s", filepath.Base(page), b.line, fault)
				}
			}
		})
	}
}

// TestManualChecksBite makes sure that a wrong page would fail TestManual.
func TestManualChecksBite(t *testing.T) {
	w := newWorkspace(t)
	for _, text := range []string{
		"qipsolve examples/missing.qlp",
		"false | cat",
		"make tset",
		"scripts/missing.sh",
		"make build && bin/qipsolve model.qlp --time-limt=3",
		"make build && qipsolve chek model.qlp",
		"docker run --rm qipsolve bench --no-such-flag",
		"go test ./no/such/package",
		"go test -run TestNoSuchThing ./cmd/qipsolve/endtoend",
		"make build; if",
	} {
		if len(w.tryBlock(block{language: "sh", text: text})) == 0 {
			t.Errorf("no fault is found in %q", text)
		}
	}
	if len(w.tryBlock(block{language: "sh", text: "echo 9", output: new("8\n")})) == 0 {
		t.Error("wrong output is not found")
	}
}

var markdownLink = regexp.MustCompile(`\]\(([^):#\s]+)(?:#[^)]*)?\)`)

func TestManualLinksLeadSomewhere(t *testing.T) {
	for _, page := range manualPages(t) {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, link := range markdownLink.FindAllStringSubmatch(string(text), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
				t.Errorf("%s links to %s: %v", filepath.Base(page), link[1], err)
			}
		}
	}
}

func (w workspace) tryBlock(b block) (faults []string) {
	switch {
	case b.file != "":
		w.write(b.file, b.text)
		return nil
	case b.language == "console":
		return []string{"write commands in an sh block, and their output in a text block"}
	case !b.isShell():
		return nil
	}
	calls, err := simpleCommands(b.text)
	if err != nil {
		return []string{err.Error()}
	}
	if b.notRun != "" || slices.ContainsFunc(calls, cannotRun) {
		for _, call := range calls {
			faults = append(faults, w.checkCall(call)...)
		}
		return faults
	}
	for _, call := range calls {
		if slices.Contains(optionalTools, call[0]) {
			w.need(call[0])
		}
	}
	o := w.shell("exec 2>&1\n" + strings.ReplaceAll(b.text, goRun, "qipsolve"))
	if o.code != b.exitCode {
		return []string{fmt.Sprintf("want exit code %d from %v", b.exitCode, o)}
	}
	if b.output != nil && !matchesShown(*b.output, o.stdout) {
		return []string{fmt.Sprintf("the page shows\n%s\nbut the output is\n%s", *b.output, o.stdout)}
	}
	return nil
}

// simpleCommands lists the words of each command in a script, without quotes.
func simpleCommands(script string) (calls [][]string, err error) {
	file, err := syntax.NewParser().Parse(strings.NewReader(script), "")
	if err != nil {
		return nil, err
	}
	for node := range syntax.Preorder(file) {
		if call, ok := node.(*syntax.CallExpr); ok && len(call.Args) > 0 {
			var words []string
			for _, word := range call.Args {
				words = append(words, strings.Trim(script[word.Pos().Offset():word.End().Offset()], `'"`))
			}
			calls = append(calls, words)
		}
	}
	return calls, nil
}

func cannotRun(call []string) bool {
	text := strings.Join(call, " ")
	for _, backend := range []string{"highs", "lpsolve"} {
		if regexp.MustCompile(`--lp[= ]\S*`+backend).MatchString(text) && !slices.Contains(backends(), backend) {
			return true
		}
	}
	return slices.Contains(heavyTools, call[0]) && !strings.HasPrefix(text, goRun) || slices.ContainsFunc(call, isProjectScript)
}

func isProjectScript(word string) bool {
	word = strings.TrimPrefix(word, "./")
	return strings.HasPrefix(word, "scripts/") || strings.HasPrefix(word, ".ci/")
}

// checkCall looks for names that do not exist in a command that is not run.
// The command may be wrapped, as by docker run or scripts/with-backends.sh.
func (w workspace) checkCall(call []string) (faults []string) {
	for i, word := range call {
		rest := call[i+1:]
		switch {
		case isProjectScript(word):
			if _, err := os.Stat(filepath.Join(checkout, word)); err != nil {
				faults = append(faults, err.Error())
			}
		case word == "make" && i == 0:
			return w.checkMakeTargets(rest)
		case word == "go" && len(rest) > 0 && slices.Contains([]string{"test", "build", "vet"}, rest[0]):
			return append(faults, w.checkGoArguments(rest[1:])...)
		case filepath.Base(word) == "qipsolve" && (i == 0 || slices.ContainsFunc(call[:i], startsProgram)):
			return append(faults, w.checkFlags(rest)...)
		}
	}
	return faults
}

func startsProgram(word string) bool {
	return word == "run" || word == "srun" || word == "nice" || word == "timeout" || isProjectScript(word)
}

func (w workspace) checkFlags(args []string) (faults []string) {
	args = slices.DeleteFunc(slices.Clone(args), func(word string) bool { return strings.HasPrefix(word, "$") })
	help := w.qipsolve(append([]string{"--help"}, args...)...)
	if help.code != 0 {
		return []string{help.String()}
	}
	for _, word := range args {
		flag, _, _ := strings.Cut(word, "=")
		if strings.HasPrefix(flag, "--") && !regexp.MustCompile(regexp.QuoteMeta(flag)+`[ ,=\n]`).MatchString(help.stdout) {
			faults = append(faults, fmt.Sprintf("%s is not in the help of qipsolve %s", flag, strings.Join(args, " ")))
		}
	}
	return faults
}

func (w workspace) checkMakeTargets(args []string) (faults []string) {
	makefile, err := os.ReadFile(filepath.Join(checkout, "Makefile"))
	w.must(err)
	for _, target := range args {
		if !strings.Contains(target, "=") && !strings.HasPrefix(target, "-") && !strings.Contains(string(makefile), "\n"+target+":") {
			faults = append(faults, "there is no make target "+target)
		}
	}
	return faults
}

var (
	testSelector = regexp.MustCompile(`-(?:run|bench|fuzz)[= ]['"]?([^\s'"/]+)`)
	testFunction = regexp.MustCompile(`(?m)^func ((?:Test|Benchmark|Fuzz|Example)\w*)\(`)
)

func (w workspace) checkGoArguments(args []string) (faults []string) {
	var tests []string
	for _, word := range args {
		if !strings.HasPrefix(word, "./") {
			continue
		}
		err := filepath.WalkDir(filepath.Join(checkout, strings.TrimSuffix(word, "...")), func(path string, _ os.DirEntry, err error) error {
			if err != nil || !strings.HasSuffix(path, "_test.go") {
				return err
			}
			source, err := os.ReadFile(path)
			for _, match := range testFunction.FindAllStringSubmatch(string(source), -1) {
				tests = append(tests, match[1])
			}
			return err
		})
		if err != nil {
			faults = append(faults, err.Error())
		}
	}
	for _, match := range testSelector.FindAllStringSubmatch(strings.Join(args, " "), -1) {
		pattern, err := regexp.Compile(match[1])
		if match[1] != "^$" && (err != nil || !slices.ContainsFunc(tests, pattern.MatchString)) {
			faults = append(faults, "no test in those packages matches "+match[1])
		}
	}
	return faults
}
