// What leans on the platform: streams, decoders, files and Intl.
import { checkRequest, Constraint, fileType, Param } from 'param-mapper';

class Form {}
Param({ type: String })(Form.prototype, 'text');
Param({ type: Date })(Form.prototype, 'when');
Param({ type: File, optional: true })(Form.prototype, 'file');
Constraint(fileType('application/pdf'))(Form.prototype, 'file');

const form = new FormData();
form.append('text', 'é');
form.append('when', '2027-07-01T09:30');
form.append('file', new File(['%PDF-1.7\n'], 'a.pdf'));
const legacy = { 'content-type': 'application/x-www-form-urlencoded; charset=windows-1252' };
const requests = [{ body: form }, { body: 'text=%80&when=1.+M%E4rz+2027', headers: legacy }];

const results = [];
for (const init of requests) {
  const request = new Request('http://localhost/', { method: 'POST', ...init });
  const { value, issues } = await checkRequest(Form, request, { locale: 'de', timeZone: 'Europe/Berlin' });
  results.push(value ? [value.text, value.when, value.file?.size] : issues);
}
console.log(JSON.stringify(results));
