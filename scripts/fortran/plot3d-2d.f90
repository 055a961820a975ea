! A PLOT3D grid of two blocks, in arrays whose last subscript is the block.
program grid
  integer :: nblocks, ni(9), nj(9)
  real :: x(9, 9, 9), y(9, 9, 9)
  nblocks = 2; ni(:2) = [3, 2]; nj(:2) = [2, 2]
  x = reshape([(((100 * m + 10 * i + j, i = 1, 9), j = 1, 9), m = 1, 9)], shape(x)); y = -x
  open(1, file='out.dat', form='unformatted')
  write(1) nblocks
  write(1) (ni(m), nj(m), m = 1, nblocks)
  do m = 1, nblocks
    write(1) ((x(i, j, m), i = 1, ni(m)), j = 1, nj(m)), ((y(i, j, m), i = 1, ni(m)), j = 1, nj(m))
  end do
end program
