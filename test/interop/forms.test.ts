import { Transform, Type } from 'class-transformer';
import {
  ArrayMaxSize,
  IsArray,
  IsBoolean,
  IsEmail,
  IsInt,
  IsOptional,
  ValidateNested,
} from 'class-validator';
import 'embody';
import { issuesOf, mapper } from '../support/mapper';

class GuestDto {
  @IsInt() age!: number;
  @IsBoolean() vegan!: boolean;
}

class BookingDto {
  @IsEmail() email!: string;
  @IsBoolean() paid!: boolean;
  @IsOptional() @IsBoolean() late?: boolean;
  @Transform(({ value }) => value === 'sure') @IsBoolean() agreed!: boolean;
  @IsArray() @IsInt({ each: true }) rooms!: number[];
  @IsArray() @ValidateNested() @Type(() => GuestDto) guests!: GuestDto[];
  @ArrayMaxSize(2) scans!: File[];
}

const read = (query: string) => mapper.fromForm(BookingDto, new URLSearchParams(query));
const blank = {
  email: 'a@example.com',
  paid: false,
  agreed: false,
  rooms: [],
  guests: [],
  scans: [],
};

test('a DTO’s boxes and lists may be absent from a form', () => {
  expect(read('email=a@example.com')).toEqual(blank);
});

test('a DTO’s values are coerced, and its rules run', () => {
  const booking = read('email=a@example.com&paid=on&agreed=sure&rooms=4&guests[3][age]=30');
  expect(booking).toEqual({
    ...blank,
    paid: true,
    agreed: true,
    rooms: [4],
    guests: [{ age: 30, vegan: false }],
  });
  expect(booking.guests[0]).toBeInstanceOf(GuestDto);
  expect(issuesOf(() => read('email=a&guests[3][age]=x')).sort()).toEqual([
    'constraint at $.email',
    'constraint at $.guests.3.age',
  ]);
});

test('one file is a list of one', () => {
  const form = new FormData();
  form.append('email', 'a@example.com');
  form.append('scans', new File(['a'], 'a.png'));
  expect(mapper.fromForm(BookingDto, form).scans.map(({ name }) => name)).toEqual(['a.png']);
});
