// Warnings as a SARIF 2.1.0 log, with paths relative to the project's root so that code scanning can place them.
import type * as Sarif from 'sarif';
import { version } from '../../../package.json';
import type { Location, Range } from '../../../shared/protocol';
import { RULE_NAMES, RULES } from '../checks/rules';
import { childPath, isInside, pathOfUri, pathWithin, uriOfPath } from '../workspace/paths';
import type { Finding, Survey } from '../workspace/reports';

const ROOT = 'SRCROOT';
const LEVELS: Record<Finding['severity'], Sarif.Result.level> = { error: 'error', warning: 'warning', information: 'note', hint: 'note' };

/** Braces would be placeholders, and `[text](target)` a link. */
const message = (text: string): Sarif.Message => ({ text: text.replace(/[{}]/g, '$&$&').replaceAll('](', '] (') });

const region = ({ start, end }: Range): Sarif.Region =>
  ({ startLine: start.line + 1, startColumn: start.character + 1, endLine: end.line + 1, endColumn: end.character + 1 });

export function toSarif(findings: readonly Finding[], survey: Survey, root: string): Sarif.Log {
  const artifact = (uri: string): Sarif.ArtifactLocation => {
    const path = pathOfUri(uri)!;
    return isInside(root, path) ? { uri: pathWithin(root, path).split('/').map(encodeURIComponent).join('/'), uriBaseId: ROOT } : { uri };
  };
  const place = ({ uri, range }: Location): Sarif.Location => ({ physicalLocation: { artifactLocation: artifact(uri), region: region(range) } });

  const results = findings.map((finding): Sarif.Result => {
    const steps = finding.trail.map((step) => ({ ...place(step.location), message: message(step.message) }));
    const repairs = finding.fixes.filter(({ kind }) => kind === 'repair');
    return {
      ruleId: finding.rule,
      ruleIndex: RULE_NAMES.indexOf(finding.rule),
      level: LEVELS[finding.severity],
      message: message(finding.message),
      locations: [{ ...place(finding.location), logicalLocations: [{ name: finding.function, kind: 'function' }] }],
      relatedLocations: steps.map((step, id) => ({ id, ...step })),
      codeFlows: steps.length > 0 ? [{ threadFlows: [{ locations: steps.map((location) => ({ location })) }] }] : undefined,
      fixes: repairs.map(({ title, range, text }) => ({
        description: message(title),
        artifactChanges: [{
          artifactLocation: artifact(range.uri),
          replacements: [{ deletedRegion: region(range.range), insertedContent: { text } }],
        }],
      })),
    };
  });
  const notifications = [
    ...survey.problems,
    ...survey.skipped.map(({ name, location, reason }) => ({ location, message: `${name} was not analysed: ${reason}` })),
  ].map((item): Sarif.Notification => ({ level: 'warning', message: message(item.message), locations: item.location && [place(item.location)] }));
  const rules = RULE_NAMES.map((id) =>
    ({ id, shortDescription: { text: RULES[id].description }, defaultConfiguration: { level: LEVELS[RULES[id].severity] } }));

  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{
      tool: { driver: { name: 'AliasLens', version, semanticVersion: version, rules } },
      invocations: [{ executionSuccessful: true, toolExecutionNotifications: notifications }],
      originalUriBaseIds: { [ROOT]: { uri: uriOfPath(childPath(root, '')) } },
      columnKind: 'utf16CodeUnits',
      results,
    }],
  };
}
