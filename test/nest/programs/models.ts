import { Exclude, Transform, Type } from 'class-transformer';
import { IsEmail, IsInt, MinLength, ValidateBy, ValidateNested } from 'class-validator';
import { ForbiddenException } from '@nestjs/common';
import { Attr, Model, t } from 'embody';

export enum Role {
  Guest = 'guest',
  Admin = 'admin',
}

@Model({ naming: 'snake_case' })
export class User {
  @Attr(t.int) age!: number;
  @Attr(String, { optional: true }) @IsEmail() eMail?: string;
  @Attr(Boolean) isActive = true;
  @Attr(Boolean, { input: false }) admin = false;
  @Attr(String, { output: false, optional: true }) @MinLength(8) password?: string;
}

/** It has none of embody's decorators. */
export class Team {
  plain = 'kept';
  @Exclude() token = 'hunter2';
  @IsInt() size!: number;
  @Transform(({ value }) => value.split(','), { toClassOnly: true }) tags?: string[];
  @ValidateNested() @Type(() => User) members!: User[];
}

function misbehave(value: unknown, when: string) {
  if (value === `${when} forbidden`) throw new ForbiddenException();
  if (value === `${when} down`) throw new Error('connect to db:5432 failed');
  if (value === `${when} trips`) throw new TypeError('value.secretMethod is not a function');
  return value;
}

export class Fragile {
  @Attr(String)
  @Transform(({ value }) => misbehave(value, 'transform'))
  @ValidateBy({ name: 'rule', validator: { validate: (value) => !!misbehave(value, 'rule') } })
  text!: string;
}

export class Empty {}
