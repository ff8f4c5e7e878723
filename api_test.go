package greekplot_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/greekplot/greekplot/internal/testkit"
)

// What a public package exports is promised for good, so a line of api.txt is
// never changed or removed, and one is added only on purpose. The exceptions
// are the lines that name an internal type.
func TestPublicNamesAreThoseListed(t *testing.T) {
	var got []string
	for _, folder := range []string{".", "bsm", "sweep", "render"} {
		paths, err := filepath.Glob(filepath.Join(folder, "*.go"))
		if err != nil {
			t.Fatal(err)
		}
		for _, path := range paths {
			if strings.HasSuffix(path, "_test.go") {
				continue
			}
			file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
			if err != nil {
				t.Fatal(err)
			}
			for _, name := range exportsOf(file) {
				got = append(got, file.Name.Name+"."+name)
			}
		}
	}
	slices.Sort(got)
	want := strings.Split(strings.TrimSpace(string(testkit.Read(t, "testdata/api.txt"))), "\n")
	if diff := cmp.Diff(want, slices.Compact(got)); diff != "" {
		t.Errorf("the public names (-listed +exported):\n%s", diff)
	}
}

// exportsOf lists a file's exported names, with the types of its functions and fields.
func exportsOf(file *ast.File) (names []string) {
	ast.FileExports(file)
	ast.Inspect(file, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.FuncDecl:
			name := node.Name.Name
			if node.Recv != nil {
				name = strings.TrimPrefix(types.ExprString(node.Recv.List[0].Type), "*") + "." + name
			}
			if ast.IsExported(name) {
				names = append(names, name+" "+typeOf(node.Type))
			}
			return false
		case *ast.ValueSpec:
			for _, name := range node.Names {
				names = append(names, name.Name)
			}
			return false
		case *ast.TypeSpec:
			switch definition := node.Type.(type) {
			case *ast.StructType:
				names = append(names, membersOf(node.Name.Name, "struct", definition.Fields)...)
			case *ast.InterfaceType:
				names = append(names, membersOf(node.Name.Name, "interface", definition.Methods)...)
			default:
				names = append(names, node.Name.Name+" "+typeOf(definition))
			}
			return false
		}
		return true
	})
	return names
}

func membersOf(owner, sort string, members *ast.FieldList) []string {
	names := []string{owner + " " + sort}
	for _, member := range members.List {
		if member.Names == nil {
			names = append(names, owner+" embeds "+typeOf(member.Type))
		}
		for _, name := range member.Names {
			names = append(names, owner+"."+name.Name+" "+typeOf(member.Type))
		}
	}
	return names
}

// typeOf writes a type without its parameters' names, on which no caller relies.
func typeOf(expression ast.Expr) string {
	function, ok := expression.(*ast.FuncType)
	if !ok {
		return types.ExprString(expression)
	}
	unnamed := func(fields *ast.FieldList) string {
		var list []string
		for i := 0; fields != nil && i < len(fields.List); i++ {
			list = append(list, slices.Repeat([]string{typeOf(fields.List[i].Type)}, max(1, len(fields.List[i].Names)))...)
		}
		return "(" + strings.Join(list, ", ") + ")"
	}
	return strings.TrimSuffix("func"+unnamed(function.Params)+" "+unnamed(function.Results), " ()")
}
