// Warnings as diagnostics and quick fixes.
import { CodeActionKind, DiagnosticSeverity, type CodeAction, type Diagnostic, type Position, type Range } from 'vscode-languageserver';
import type { Finding } from '../workspace/reports';

export const SOURCE = 'aliaslens';

const SEVERITIES: Record<Finding['severity'], DiagnosticSeverity> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  information: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

export function toDiagnostic({ rule, message, location, severity, trail }: Finding, rulesUri: string): Diagnostic {
  return {
    range: location.range,
    severity: SEVERITIES[severity],
    code: rule,
    codeDescription: { href: `${rulesUri}#${rule}` },
    source: SOURCE,
    message,
    relatedInformation: trail,
  };
}

const isBefore = (a: Position, b: Position): boolean => a.line < b.line || (a.line === b.line && a.character < b.character);

/** The fixes of the warnings that touch `range`, repairs first. */
export function codeActions(findings: readonly Finding[], range: Range, rulesUri: string): CodeAction[] {
  const touched = findings.filter(({ location }) => !isBefore(location.range.end, range.start) && !isBefore(range.end, location.range.start));
  const actions = touched.flatMap((finding) => finding.fixes.map((fix): CodeAction => ({
    title: fix.title,
    kind: CodeActionKind.QuickFix,
    diagnostics: [toDiagnostic(finding, rulesUri)],
    isPreferred: fix.kind === 'repair',
    edit: { changes: { [fix.range.uri]: [{ range: fix.range.range, newText: fix.text }] } },
  })));
  return actions.sort((a, b) => Number(b.isPreferred) - Number(a.isPreferred));
}
