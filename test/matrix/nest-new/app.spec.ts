import { Body, Controller, Post } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { Constraint, fileType, Param, range } from 'param-mapper';
import { Mapped, ParamMapperModule } from 'param-mapper/nestjs';
import request from 'supertest';

class Upload {
  @Param({ type: File }) @Constraint(fileType('image/gif')) picture!: File;
}
class Order {
  @Param() @Constraint(range(1, 9)) qty!: number;
  @Param() due!: Date;
}

@Controller()
class Routes {
  @Post('upload') upload(@Mapped() { picture }: Upload): string {
    return picture.name;
  }
  @Post('order') order(@Body() order: Order): Order {
    return order;
  }
}

it('maps bodies and uploads', async () => {
  const module = await Test.createTestingModule({
    imports: [ParamMapperModule.forRoot()],
    controllers: [Routes],
  }).compile();
  const app = await module.createNestApplication().init();
  const post = (path: string): request.Test => request(app.getHttpServer()).post(path);
  await post('/upload').attach('picture', Buffer.from('GIF89a'), 'a.gif').expect(201, 'a.gif');
  await post('/upload').attach('picture', Buffer.from('text'), 'a.gif').expect(400);
  await post('/order')
    .send({ qty: '2', due: '2027-03-05', admin: true })
    .expect(201, { qty: 2, due: '2027-03-05T00:00:00.000Z' });
  await post('/order').type('form').send('qty=99&due=2027-03-05').expect(400);
  await app.close();
});
