import { Attr, Model, Obj, t } from 'embody';

// The classes name what a service would use. The other keys are kept, and written back.
@Model({ naming: 'snake_case', unknownKeys: 'keep' })
class Payload {}

/** A push sends a repository's dates as seconds, and other events as text. */
const AnyDate = t.union(Date, t.date({ format: 'unix' }));

export class User extends Payload {
  @Attr(t.int) id!: number;
  @Attr(String) login!: string;
  @Attr(URL) htmlUrl!: URL;
  @Attr(t.enum(['User', 'Bot', 'Organization'])) type!: 'User' | 'Bot' | 'Organization';
}

export class Repository extends Payload {
  @Attr(t.int) id!: number;
  @Attr(String) fullName!: string;
  @Attr(String, { nullable: true }) description!: string | null;
  @Attr(Boolean) private!: boolean;
  @Obj(User) owner!: User;
  @Attr(URL) htmlUrl!: URL;
  @Attr(AnyDate) createdAt!: Date;
  @Attr(AnyDate, { nullable: true }) pushedAt!: Date | null;
}

export class Label extends Payload {
  @Attr(String) name!: string;
  @Attr(String) color!: string;
}

export class Issue extends Payload {
  @Attr(t.int) number!: number;
  @Attr(String) title!: string;
  @Attr(String, { nullable: true }) body!: string | null;
  @Attr(URL) htmlUrl!: URL;
  @Obj(User) user!: User;
  @Obj([User]) assignees!: User[];
  @Obj([Label], { optional: true }) labels?: Label[];
  @Attr(Date) createdAt!: Date;
  @Attr(Date, { nullable: true }) closedAt!: Date | null;
}

export class Branch extends Payload {
  @Attr(String) ref!: string;
  @Attr(String) sha!: string;
  @Obj(Repository, { nullable: true }) repo!: Repository | null;
}

export class PullRequest extends Issue {
  @Obj(Branch) head!: Branch;
  @Obj(Branch) base!: Branch;
  @Attr(Date, { nullable: true }) mergedAt!: Date | null;
}

export class Commit extends Payload {
  @Attr(String) id!: string;
  @Attr(String) message!: string;
  @Attr(Date) timestamp!: Date;
  @Attr(String, { name: ['author', 'name'] }) authorName!: string;
  @Attr([String]) added!: string[];
}

class WebhookEvent extends Payload {
  @Obj(Repository) repository!: Repository;
  @Obj(User) sender!: User;
}

export class PushEvent extends WebhookEvent {
  @Attr(String) ref!: string;
  @Attr(URL) compare!: URL;
  @Obj([Commit]) commits!: Commit[];
  @Obj(Commit, { nullable: true }) headCommit!: Commit | null;
}

export class IssueEvent extends WebhookEvent {
  @Attr(String) action!: string;
  @Obj(Issue) issue!: Issue;
}

export class IssueLabelled extends IssueEvent {
  @Obj(Label) label!: Label;
}

export const AnyIssueEvent = t.tagged(
  'action',
  { labeled: IssueLabelled, unlabeled: IssueLabelled },
  { fallback: IssueEvent },
);

export class PullRequestEvent extends WebhookEvent {
  @Attr(String) action!: string;
  @Obj(PullRequest) pullRequest!: PullRequest;
}

export class PullRequestAssigned extends PullRequestEvent {
  @Obj(User) assignee!: User;
}

export const AnyPullRequestEvent = t.tagged(
  'action',
  { assigned: PullRequestAssigned, unassigned: PullRequestAssigned },
  { fallback: PullRequestEvent },
);
