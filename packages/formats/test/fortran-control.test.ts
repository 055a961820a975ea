import { encode, load } from 'ndfile'
import { expect, test } from 'vitest'
import { failure } from '../../../test/support/expected'
import { listener } from '../../../test/support/files'

async function read(statements, numbers) {
  const { warnings, onWarning } = listener()
  const spec = `integer a(9), n, m\n${statements}`
  const loaded = await load(Int32Array.from(numbers).buffer, { spec, access: 'stream', onWarning })
  const values = Object.fromEntries(Object.entries(loaded).map(([name, each]) => [name, each.toArray()]))
  return { values, warnings }
}

test.each([
  ['10 read(1, end=20) n; go to 10; 20 continue', [1, 2, 3], { n: [1, 2, 3] }],
  ['10 read(1) n; if (n > 0) go to 10; read(1) m', [1, 2, -1, 7], { n: [1, 2, -1], m: 7 }],
  ['k = 0; 10 k = k + 1; read(1, end=20) a(k); goto 10; 20 continue', [5, 6], { a: [5, 6] }],
  ['do; read(1, end=9) n; end do; read(1) m; 9 continue', [1, 2], { n: [1, 2] }],
  ['do; read(1) n; if (n == 0) stop; read(1) m; end do', [1, 5, 0], { n: [1, 0], m: [5] }],
  ['do; read(1, iostat=k) n; if (is_iostat_end(k)) exit; end do', [1, 2], { n: [1, 2] }],
  ['do; read(1, iostat=k) n; if (k == iostat_end) exit; end do', [1, 2], { n: [1, 2] }],
  ['do while (.not. eof(1)); read(1) n; end do', [1, 2], { n: [1, 2] }],
  ['open(1, iostat=k); if (k == 0) read(1) n', [4], { n: 4 }],
  ['read(1) n; if (n > 0) then; goto 5; else; read(1) a; 5 end if; read(1) m', [1, 2], { n: 1, m: 2 }],
  [
    'read(1) n\nselect case (n)\ncase (1)\nread(1) m\ncase default\nread(1) a\nend select',
    [1, 2],
    { n: 1, m: 2 },
  ],
  [
    'read(1) n; 10 continue; call s; end; subroutine s; goto 10; read(1) a; 10 read(1) m; end',
    [1, 2],
    { n: 1, m: 2 },
  ],
])('%j is obeyed', async (statements, numbers, values) => {
  expect(await read(statements, numbers)).toEqual({ values, warnings: [] })
})

test.each([
  ['do i = 1, 9; read(1, end=5) a(i); end do; 5 continue', { a: [1, 2] }, /ends after 2 of its 9 turns/],
  ['do i = 1, 9; read(1, iostat=k) a(i); if (k /= 0) exit; end do', { a: [1, 2] }, /ends after 2 of/],
  ['do; read(1) n; if (done(n)) exit; end do', { n: [1, 2] }, /exit`: .* taken as false/],
  ['do while (more()); read(1) n; end do', { n: [1, 2] }, /taken as true/],
])('%j is reported', async (statements, values, remark) => {
  expect(await read(statements, [1, 2])).toEqual({ values, warnings: [expect.stringMatching(remark)] })
})

test.each([
  ['do i = 1, 9; read(1) a(i); end do', 'truncated', /needs 4 bytes/],
  ['do; read(1) n; if (done(n)) exit; end do; read(1) m', 'truncated', /cause may be .*done\(n\)/],
  ['goto 20; 10 read(1) m; 20 read(1) n; if (n > 0) goto 10', 'usage', /into the middle/],
  ['call head; read(1) m; contains; subroutine head; read(1) n; end subroutine', 'usage', /out of the order/],
])('%j is refused', async (statements, code, message) => {
  await expect(read(statements, [1, 2])).rejects.toThrow(failure(code, message))
})

test('a `go to` that leads back writes too', async () => {
  const spec = 'integer(1) n; 10 write(1) n; if (n > 0) go to 10'
  const bytes = await encode({ n: [3, 2, 0] }, { format: 'fortran', access: 'stream', spec })
  expect([...bytes]).toEqual([3, 2, 0])
})
