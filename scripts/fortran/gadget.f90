! A Gadget snapshot. Only the types of particle without a mass in the header are in the mass block.
program snapshot
  integer*4 :: npart(0:5), flag_sfr, flag_feedback, nall(0:5)
  real*8 :: massarr(0:5), time, redshift
  character(len=256 - 6*4 - 6*8 - 2*8 - 2*4 - 6*4) :: fill
  real*4, allocatable :: pos(:, :), vel(:, :), mass(:)
  integer*4, allocatable :: id(:)
  npart = [2, 3, 0, 0, 1, 0]; nall = npart; massarr = [0d0, 0.25d0, 0d0, 0d0, 0d0, 0d0]
  time = 0.5; redshift = 1; flag_sfr = 0; flag_feedback = 0; fill = ''
  open(1, file='out.dat', form='unformatted')
  write(1) npart, massarr, time, redshift, flag_sfr, flag_feedback, nall, fill
  n = sum(npart)
  nmass = 0
  do k = 0, 5
    if (npart(k) .gt. 0 .and. massarr(k) .eq. 0.d0) nmass = nmass + npart(k)
  end do
  allocate(pos(1:3, 1:n), vel(1:3, 1:n), id(n), mass(nmass))
  pos = reshape([(i, i = 1, 3 * n)], shape(pos)); vel = -pos; id = [(100 + i, i = 1, n)]; mass = [(i / 2.0, i = 1, nmass)]
  write(1) pos
  write(1) vel
  write(1) id
  if (nmass > 0) then
    write(1) mass
  end if
end program
