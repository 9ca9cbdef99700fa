// A user's minifier cannot know which properties are ours alone, so the build for bundlers gives
// them short names itself, which saves about 0.8 kB. Source maps have the real ones.
import { readFileSync } from 'node:fs';
import ts from 'typescript';

/** Only for names that no public type has, and no object of another library that we use. */
const INTERNAL = `
  accept access anything atLimit attempt backing binaryType bound boundTo builds byKey cached
  caught check checkField checkHolders checks choice classType coerced completions computed
  constructs container contentFrom contentOf converts declarations declared defaultFor defer
  defined described dryRun during element empty enter extras fieldDeflater fieldInflater fieldType
  fillAbsent fillDefault fillWith finished form forms forwardsTo fromDraft given guards hasDefault
  hasInitializer hasInstances hidden hint indexedList inflateAndStore inflation info initialOf
  initialValue inline inner intake isAutoAccessor isBare isField isLocked isMapped isNeedless
  isPrepared isTaken isTooDeep jsonNames keepElsewhere layers loop looseDate makeStep mapped
  mayDrop mayLack memo mismatch mode modeFor mustAwait narrows nonNull onResolved onTrial order
  over parts pathTo peek pending perform phase plain plan prepare primitive problem problems put
  raw reads receiver refuseIfSealed refuseIfUnmapped refusesAbsent report reportMissing runsCode
  scope setPhase shown spare standsAside stateOf steps storeIsSafe storesTo tag takenState
  takeOver takesAbsent takesOver tasks tooDeep trail trial typeOf typeOfInstance via
  whyUnreachable writes`;

/** Matches the names to shorten. One that is used as a string, or in generated code, is left alone. */
export function internalNamesIn(files) {
  const quoted = new Set(files.flatMap(wordsInStrings));
  const names = INTERNAL.trim().split(/\s+/);
  return new RegExp(`^(${names.filter((name) => !quoted.has(name)).join('|')})$`);
}

function wordsInStrings(file) {
  const source = readFileSync(file, 'utf8');
  const generatesCode =
    /\bgenerate(Step)?\b.*generate\.js'/.test(source) || file.includes('/fast/');
  const words = [];
  function visit(node) {
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node) || ts.isTypeNode(node)) return;
    if (ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node)) {
      words.push(...(generatesCode ? node.text.split(/\W+/) : [node.text]));
    }
    ts.forEachChild(node, visit);
  }
  visit(ts.createSourceFile(file, source, ts.ScriptTarget.Latest));
  return words;
}
