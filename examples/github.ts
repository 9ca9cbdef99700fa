// Real GitHub webhook payloads, in and out.
import webhooks from '@octokit/webhooks-examples';
import { Attr, Coerce, Lazy, Mapper, Model, Obj } from 'embody';
import { AnyIssueEvent, IssueLabelled } from './models/github.js';

const payloads = webhooks.find(({ name }) => name === 'issues')!.examples as object[];

console.log('1. A typed read');
const events = Mapper.fromJSON([AnyIssueEvent], payloads);
const { issue, label } = events.find((event) => event instanceof IssueLabelled)!;
console.log(`   ${events.length} events. "${issue.title}" was labelled ${label.name}.`);
console.log(
  `   It was opened in ${issue.createdAt.getUTCFullYear()} on ${issue.htmlUrl.hostname}.`,
);

class Html {
  @Attr(String) markup!: string;
}

function render(markdown: string) {
  console.log('   (rendering)');
  return { markup: `<p>${markdown.replace(/[&<]/g, (mark) => `&#${mark.charCodeAt(0)};`)}</p>` };
}

@Model({ naming: 'snake_case' })
class Preview {
  @Attr(String) title!: string;
  @Attr(Date) createdAt!: Date;
  @Lazy @Coerce(String, render) @Obj(Html) body!: Html;
}

console.log('\n2. A lazy coercion runs on the first read only');
const preview = Mapper.fromJSON(Preview, Mapper.toJSON(issue));
console.log('   inflated');
console.log(`   first read:  ${preview.body.markup}`);
console.log(`   second read: ${preview.body.markup}`);

console.log('\n3. Back to JSON');
console.log(`   ${JSON.stringify(preview)}`);

console.log('\n4. Bad input');
const result = Mapper.tryFromJSON(Preview, { title: 7, created_at: '2023-02-30', Body: 'Hello' });
if (!result.ok) console.log(result.error.message.replace(/^/gm, '   '));
