// A NestJS service. Run it with `npm run start:nest`, and open /docs.
import {
  Body,
  Controller,
  Get,
  Module,
  NotFoundException,
  Param,
  Patch,
  Post,
  Query,
  SerializeOptions,
  StandardSchemaValidationPipe,
  UsePipes,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import {
  ApiBody,
  ApiCreatedResponse,
  ApiOkResponse,
  DocumentBuilder,
  SwaggerModule,
} from '@nestjs/swagger';
import { Mapper } from 'embody';
import { badRequest, EmbodyInterceptor, EmbodyPipe } from 'embody/nest';
import { createDocument } from 'embody/swagger';
import { Entry, Signup, User, UserChanges, UserQuery, users } from './dtos.mjs';

@Controller('users')
class Users {
  @Post()
  @ApiCreatedResponse({ type: User })
  create(@Body() signup: Signup) {
    const user = Mapper.create(User, { ...signup, id: users.size + 1 });
    users.set(user.id, user);
    return user;
  }

  @Get()
  list(@Query() { limit, active }: UserQuery) {
    const matching = [...users.values()].filter((user) => user.active === (active ?? user.active));
    return { total: matching.length, items: matching.slice(0, limit) };
  }

  // Plain rows, as a database client gives them, are written as the class would be.
  @Get('rows')
  @ApiOkResponse({ type: [User] })
  @SerializeOptions({ type: User })
  rows() {
    return [...users.values()].map((user) => ({ ...user }));
  }

  @Get(':id')
  @ApiOkResponse({ type: User })
  find(@Param('id') id: number) {
    const user = users.get(id);
    if (!user) throw new NotFoundException();
    return user;
  }

  @Patch(':id')
  @ApiBody({ type: UserChanges })
  @ApiOkResponse({ type: User })
  update(@Param('id') id: number, @Body() patch: object) {
    try {
      return Mapper.patch(this.find(id), patch);
    } catch (error) {
      throw badRequest(error);
    }
  }
}

@Controller('entries')
class Entries {
  // Nest's own pipe, given embody's type as a Standard Schema.
  @Post()
  @UsePipes(new StandardSchemaValidationPipe())
  create(@Body({ schema: Mapper.schema(Entry) }) entry: Entry) {
    return { year: entry.datetime.getUTCFullYear(), entry };
  }
}

@Module({ controllers: [Users, Entries] })
class App {}

const app = await NestFactory.create(App, { logger: ['error'] });
app.useGlobalPipes(new EmbodyPipe());
app.useGlobalInterceptors(new EmbodyInterceptor());
const config = new DocumentBuilder().setTitle('Users').setVersion('1').build();
SwaggerModule.setup('docs', app, createDocument(app, config));
await app.listen(process.env.PORT ?? 3000, '127.0.0.1');
console.log(await app.getUrl());
