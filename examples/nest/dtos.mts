import { Exclude, Type } from 'class-transformer';
import {
  IsBoolean,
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
import { Attr, Model, t } from 'embody';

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
  @ValidateNested() @Type(() => Address) address!: Address;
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

@Model({ naming: 'snake_case' })
export class Entry {
  @Attr(t.int) entryId!: number;
  @Attr(t.date({ format: 'sql' })) datetime!: Date;
}
