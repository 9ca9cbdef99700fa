import { Exclude, Type } from 'class-transformer';
import {
  IsBoolean,
  IsDefined,
  IsEmail,
  IsInt,
  IsOptional,
  IsString,
  Length,
  Max,
  MinLength,
  Validate,
  ValidateNested,
  ValidatorConstraint,
} from 'class-validator';
import { Attr, Model, PartialType, t } from 'embody';

export const users = new Map<number, User>();

@ValidatorConstraint({ async: true })
class IsUnregistered {
  async validate(email: unknown) {
    // This stands for a query to a database.
    const known = await Promise.resolve([...users.values()]);
    return known.every((user) => user.email !== email);
  }

  defaultMessage() {
    return '$property is already registered';
  }
}

// DTOs as a class-transformer project has them. `@Model()` is all that Swagger needs of one.

export class Address {
  @IsString() city!: string;
  @Length(5, 5) zip!: string;
}

@Model()
export class Signup {
  @IsEmail() @Validate(IsUnregistered) email!: string;
  @MinLength(8) @Exclude({ toPlainOnly: true }) password!: string;
  @IsDefined() @ValidateNested() @Type(() => Address) address!: Address;
}

@Model()
export class UserQuery {
  @IsInt() @Max(100) limit: number = 20;
  @IsOptional() @IsBoolean() active?: boolean;
}

// Classes with embody's own decorators.

export class User {
  @Attr(t.int, { input: false }) id!: number;
  @Attr(String, { rules: [IsEmail()] }) email!: string;
  @Attr(String, { output: false }) password!: string;
  @Attr(Boolean) active = true;
  @Attr(Address) address!: Address;
}

export class UserChanges extends PartialType(User) {}

@Model({ naming: 'snake_case' })
export class Entry {
  @Attr(t.int, { example: 17 }) entryId!: number;
  @Attr(t.date({ format: 'sql' }), { example: '2024-02-29 12:00:00' }) datetime!: Date;
}
