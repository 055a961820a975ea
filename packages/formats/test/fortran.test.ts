import { existsSync, readFileSync } from 'node:fs'
import { array, convert, createFortran, encode, load, loadArray, open, openFortran } from 'ndfile'
import { describe, expect, test } from 'vitest'
import { failure } from '../../../test/support/expected'
import { casesIn, fixture, listener, quiet, scratchFolder } from '../../../test/support/files'

const dat = (name) => fixture('fortran', `${name}.dat`)
const framingOf = (name) => ({
  outByteOrder: name.includes('big') ? 'big' : 'little',
  outMarker: name.includes('8') ? 8 : 4,
})

describe('without a spec', () => {
  test.each(['basic', 'basic-big', 'basic-8', 'basic-big-8', 'basic-subrecords'])(
    '%s is detected, and its records are bytes',
    async (name) => {
      const file = await open(dat(name))
      expect([file.format, (await file.list()).map(({ shape }) => shape[0])]).toEqual([
        'fortran',
        [4, 80, 24, 12, 0, 120, 96],
      ])
      await file.close()
    },
  )

  test('a type applies to each record that it fits', async () => {
    const { warnings, onWarning } = listener()
    const records = await load(dat('basic-big'), {
      from: 'fortran',
      dtype: 'float32',
      shape: [2, -1],
      onWarning,
    })
    expect([records.rec_1.get(1, 2), records.rec_0.dtype]).toEqual([3, 'uint8'])
    expect(warnings).toEqual([expect.stringContaining('rec_0 (4 bytes), rec_3 (12 bytes)')])
  })

  test.each(['basic', 'basic-big'])('a copy of %s is the same bytes', async (name) => {
    const path = scratchFolder()('copy.unf')
    await convert(dat(name), path)
    expect(readFileSync(path)).toEqual(readFileSync(dat(name)))
  })

  test.each([
    ['basic-big-8', readFileSync(dat('basic-big-8')), {}, 1],
    ['many records', Buffer.concat(Array(9).fill(readFileSync(dat('basic')))), {}, 1],
    ['a file that is said to be raw', readFileSync(dat('basic')), { from: 'raw' }, 0],
    ['zeros', new Uint8Array(4096), {}, 0],
    ['a stream', readFileSync(dat('stream')), {}, 0],
  ])('reading %s as raw data warns only of markers', async (_, bytes, options, count) => {
    const { warnings, onWarning } = listener()
    const { arr_0 } = await load(bytes, { dtype: 'i4', ...options, onWarning })
    expect(arr_0.size).toBe(bytes.length / 4)
    expect(warnings).toEqual(Array(count).fill(expect.stringContaining("`from: 'fortran'`")))
  })

  test('a wrong override is told which setting fits', async () => {
    await expect(load(dat('basic-big-8'), { from: 'fortran', byteOrder: 'little' })).rejects.toThrow(
      failure('usage', /`byteOrder: 'big'` `marker: 8`/),
    )
    const short = await encode([1], { format: 'fortran', outMarker: 2 })
    await expect(load(short, { from: 'fortran' })).rejects.toThrow(failure('usage', /`marker: 2`/))
    expect((await load(short, { marker: 2, dtype: 'f8' })).rec_0.toArray()).toEqual([1])
    await expect(load(new Uint8Array(64))).rejects.toThrow(failure('unknown-format', /not recognised/))
  })
})

describe('the record cursor', () => {
  test.each(['basic', 'basic-big-8', 'basic-subrecords'])('goes through %s', async (name) => {
    const file = await openFortran(dat(name))
    expect((await file.read('int32')).toArray()).toEqual([3])
    const [ux, rest] = await file.readMany([
      { dtype: 'f4', shape: [2, 5] },
      { dtype: 'f4', shape: [-1] },
    ])
    expect([ux.get(1, 2), rest.size]).toEqual([3, 10])
    file.skip()
    await expect(file.read('f8')).rejects.toThrow(
      failure('usage', /record 3: it has 12 bytes, and float64 \[1\] would take 8/),
    )
    expect((await file.readMany(['f4', 'f4', 'i4'])).map((item) => item.get())).toEqual([1.5, -2, 3])
    expect([await file.readString(), file.position]).toEqual(['', 5])
    file.seek(file.count)
    expect(await file.next()).toBeUndefined()
    await file.close()
  })

  test('has a matching writer', async () => {
    const path = scratchFolder()('out.dat')
    const file = await createFortran(path, { byteOrder: 'big' })
    const { ux, Uy, p } = await load(dat('basic'), { ...casesIn(fixture('fortran'))[0].options, ...quiet })
    await Promise.all([
      file.write(Int32Array.of(3)),
      file.write(ux.copy('C'), Uy),
      file.write(p),
      file.write(Float32Array.of(1.5, -2), Int32Array.of(3)),
      file.write(),
    ])
    expect(existsSync(path)).toBe(false)
    await file.close()
    expect(readFileSync(path)).toEqual(readFileSync(dat('basic-big')).subarray(0, 160))
  })
})

describe('with a spec', () => {
  test.each(casesIn(fixture('fortran')).filter(({ name }) => !name.includes('subrecords')))(
    "writing gives gfortran's $name, byte for byte",
    async ({ name, path, options }) => {
      const bytes = await encode(await load(path, { ...options, ...quiet }), {
        format: 'fortran',
        spec: options.spec,
        ...framingOf(name),
      })
      expect(Buffer.from(bytes)).toEqual(readFileSync(path))
    },
  )

  test('a loop without a count runs to the end, both ways', async () => {
    const spec = 'real(8) :: t, u(2)\ndo\n  read(1, iostat=ios) t, u\n  if (ios /= 0) exit\nend do'
    const values = {
      t: [0, 1, 2],
      u: [
        [1, 2, 3],
        [4, 5, 6],
      ],
    }
    const bytes = await encode(values, { format: 'fortran', spec })
    expect((await load(bytes, { from: 'fortran', dtype: 'f8' })).rec_1.toArray()).toEqual([1, 2, 5])
    const { t, u } = await load(bytes, { spec })
    expect({ t: t.toArray(), u: u.toArray() }).toEqual(values)
  })

  test.each([
    [
      'integer :: n\nreal*8 ux(2,5), uy(2,5)\nwrite(11) n\nwrite(11) ux, uy',
      'corrupt',
      /line 4 .*write\(11\) ux, uy.* takes 160 bytes, and record 2 has 80/,
    ],
    ['real p(m); write(1) p', 'usage', /"m" is not known/],
    ['implicit none; write(1) q', 'usage', /"q" is not declared/],
    ['write(1) n; backspace(1)', 'usage', /"backspace" is not understood/],
    ['if (n > 1) write(1) n', 'usage', /condition/],
    ['do i = 1, 9; read(1); end do', 'truncated', /needs record 8, and the file has 7/],
    ['real a; write(1) a; contains; subroutine s(a); integer a', 'usage', /declared more than once/],
    ['real p(m); m = 1; call change(m); write(1) p', 'usage', /"m" is not known/],
    ['integer a(3); write(1); write(1) a', 'corrupt', /takes 0 bytes, and record 1 has 4/],
    ['read(1); read(1) (u(k), k = 1, 2)', 'usage', /"u" is declared with 0 axes/],
    ['real u(9); read(1); read(1) (u(place(k)), k = 1, 2)', 'usage', /"place" is not known/],
    ['real u(9, 9); read(1); read(1) (u(k**2, k), k = 1, 3)', 'usage', /u: its 3 elements are scattered/],
    ['read(1) n; go to (1, 2) n', 'usage', /computed `go to`/],
    ['integer n', 'usage', /no unformatted read or write/],
  ])('%j is refused', async (spec, code, message) => {
    await expect(load(dat('basic'), { spec, ...quiet })).rejects.toThrow(failure(code, message))
  })

  test('card images, common blocks, data statements and renamed kinds', async () => {
    const cards = [
      '      USE ISO_FORTRAN_ENV, ONLY: SP => REAL32',
      '      REAL(SP) U',
      '      COMMON /B/ U(4,',
      `${'     XM)'.padEnd(72)}SEQ00040`,
      '      DATA M/5/',
      '      READ(1)',
      '      READ(1) U',
    ]
    expect((await load(dat('basic'), { spec: cards.join('\n'), ...quiet })).U.shape).toEqual([4, 5])
  })

  test('records that it leaves are reported', async () => {
    const { warnings, onWarning } = listener()
    await load(dat('basic'), { spec: 'read(1) n', onWarning })
    expect(warnings).toEqual([expect.stringContaining('last 6 records')])
  })

  test('a read may take the start of a record, and the rest is reported', async () => {
    const { warnings, onWarning } = listener()
    const spec = 'integer np(6); read(1) np; read(1) x; read(1); read(1); read(1)'
    const { np, x } = await load(dat('gadget'), { spec, onWarning })
    expect([np.toArray(), x.get()]).toEqual([[2, 3, 0, 0, 1, 0], 1])
    expect(warnings).toEqual([
      expect.stringContaining('232 of the 256 bytes of record 1, 68 of the 72 bytes'),
    ])
  })

  test('a header of a derived type gives sizes, and sections join into one array', async () => {
    const spec = `
      type header
        integer :: npart(6)
        real(8) :: mass(6)
        integer(1) :: rest(184)
      end type
      type(header) :: h
      real :: pos(3, 99), m(99)
      read(1) h
      read(1) (pos(:, sum(h%npart(:k - 1)) + 1:sum(h%npart(:k))), k = 1, 6)
      read(1); read(1)
      if (any(h%npart > 0 .and. h%mass == 0)) read(1) m(:sum(h%npart, h%mass == 0))
      if (all(h%mass > 0)) read(1) absent`
    const { pos, m, absent } = await load(dat('gadget'), { spec })
    expect([pos.shape, pos.get(2, 5), m.toArray(), absent]).toEqual([[3, 6], 18, [0.5, 1, 1.5], undefined])
  })

  test('blocks that are read into one array in turn are a list', async () => {
    const spec = `integer nb, ni(9), nj(9); real x(9, 9); read(1) nb; read(1) (ni(m), nj(m), m = 1, nb)
      do m = 1, nb; read(1) ((x(i, j), i = 1, ni(m)), j = 1, nj(m)); end do`
    const { x } = await load(dat('plot3d-2d'), { spec, ...quiet })
    expect([x[0].shape, x[1].shape, x[1].get(1, 0)]).toEqual([[3, 2], [2, 2], 221])
  })

  test.each([
    ['read(1) (v(ix(i)), i = 1, 4)', [1, 3, 1, 2], [30, 40, 20], /last value is kept/],
    ['read(1) v(ix)', [9, 1, 4, 2], [20, 40, 30, 10], /uneven gaps/],
    ['do i = 1, 4; read(1) v(ix(i)); end do', [1, 2, 1, 2], [10, 20, 30, 40], /piece of its own/],
  ])('%s says what it cannot show of %j', async (statement, ix, expected, remark) => {
    const { warnings, onWarning } = listener()
    const spec = `integer ix(4), v(9); read(1) ix; ${statement}`
    const { v } = await load(Int32Array.of(...ix, 10, 20, 30, 40).buffer, {
      spec,
      access: 'stream',
      onWarning,
    })
    expect([v.toArray(), warnings]).toEqual([expected, [expect.stringMatching(remark)]])
  })

  test.each(['a', 'v', 'down', 'plane'])('a slice of %s is that slice of the whole', async (name) => {
    const { options } = casesIn(fixture('fortran')).find((each) => each.name === 'subscripts.dat')
    const whole = (await load(dat('subscripts'), options))[name]
    for (const last of ['1:', '::2', ':1']) {
      const slice = whole.shape.length > 1 ? `1:, ${last}` : last
      const part = await loadArray(dat('subscripts'), { ...options, name, slice })
      expect(part.toArray()).toEqual(whole.slice(slice).toArray())
    }
  })

  test('writing takes sections from a whole array, and never one part for another', async () => {
    const options = {
      format: 'fortran',
      access: 'stream',
      spec: 'integer(1) a(2, 2); write(1) a(:, 2), a(2:1:-1, 1)',
    }
    expect([
      ...(await encode(
        {
          a: [
            [1, 2],
            [3, 4],
          ],
        },
        options,
      )),
    ]).toEqual([2, 4, 3, 1])
    await expect(encode({ a: [1, 2] }, options)).rejects.toThrow(failure('not-found', /no array "a_2"/))
  })

  test('writing refuses arrays that contradict it', async () => {
    const options = { format: 'fortran', spec: 'integer v(2,3); write(1) v' }
    await expect(encode({ v: array(new Int32Array(6), { shape: [3, 2] }) }, options)).rejects.toThrow(
      failure('usage', /\[2, 3\].*\[3, 2\]/),
    )
    await expect(
      encode(
        {
          v: [
            [1, 2, 3],
            [4, 5, 6.5],
          ],
        },
        options,
      ),
    ).rejects.toThrow(failure('lossy', /6.5/))
    await expect(encode({ w: 1 }, options)).rejects.toThrow(failure('not-found', /no array "v"/))
  })
})
