import type { Ecosystem } from './project.ts';

const MANIFEST = 'go.mod';

export const go: Ecosystem = {
  markers: [MANIFEST],
  describe(project, note) {
    const text = project.text(MANIFEST);
    const module = /^module\s+"?([^\s"]+)/m.exec(text)?.[1];
    const version = /^go\s+(\S+)/m.exec(text)?.[1];
    note.found('name', module?.replace(/\/v\d+$/, '').replace(/.*\//, ''), MANIFEST);
    note.found('stack', 'Go', MANIFEST);
    note.found('packageManager', 'Go modules', MANIFEST);
    note.found('decision', version && `The code builds with Go ${version}`, MANIFEST);
    for (const file of project.matching('main.go', 'cmd/*/main.go')) note.inferred('entryPoint', file);

    const [golangci] = project.matching('.golangci.*');
    note.inferredCommand('lint', golangci ? 'golangci-lint run' : 'go vet ./...', golangci ?? MANIFEST);
    note.inferredCommand('build', 'go build ./...', MANIFEST);
    note.inferredCommand('test', 'go test ./...', MANIFEST);
    note.inferredCommand('fix', 'go fmt ./...', MANIFEST);
  },
};
